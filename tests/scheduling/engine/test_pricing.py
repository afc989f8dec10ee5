import itertools

import numpy as np
import pytest

from scheduling.engine import Duty, Rule, check_employee
from scheduling.engine.limits import KINDS, cheapest_by_week
from scheduling.engine.model import build_model
from scheduling.engine.pricing import option_losses, price_schedules
from tests.scheduling.engine.small_problems import small_problem


def priced(seed, **size):
    model = build_model(small_problem(seed, **size))
    price = np.random.default_rng(seed).uniform(-5, 15, len(model.rows.fine))
    reduced = model.options.cost - price[model.options.row]
    best = np.full(model.limits.allowed.size, np.inf)
    np.minimum.at(best, model.slot, reduced)
    schedules = np.empty((model.people, model.days), np.int64)
    values = price_schedules(model.limits, model.options, price, 0, model.people, schedules)
    return model, price, reduced, best.reshape(model.limits.allowed.shape), schedules, values


def is_legal(problem, employee, kinds):
    """Judged by the checker, on standby duties, so pins are compared by shift alone."""
    duties = [Duty(employee.code, date, int(kind)) for date, kind in zip(problem.dates, kinds, strict=True) if kind]
    pinned = all(kinds[(pin.date - problem.start).days] == (pin.shift or 0) for pin in employee.pins)
    return pinned and all(fault.rule == Rule.PINS_KEPT for fault in check_employee(problem, employee, duties))


@pytest.mark.parametrize("seed", range(7))
def test_values_and_losses_match_brute_force(seed):
    model, price, reduced, best, _, values = priced(seed, people=2, weeks=1)
    losses = option_losses(model.limits, model.options, price)
    for person, employee in enumerate(model.problem.employees):
        rest_days = model.limits.rest_days[person, 0]
        every = (kinds for kinds in itertools.product(range(KINDS), repeat=7) if kinds.count(0) == rest_days)
        legal = np.array([kinds for kinds in every if is_legal(model.problem, employee, kinds)])
        costs = best[person, np.arange(7), legal].sum(axis=1)
        assert values[person] == pytest.approx(costs.min())
        for option in np.flatnonzero(model.person == person):
            day, kind = divmod(model.slot[option] % (7 * KINDS), KINDS)
            through = costs[legal[:, day] == kind].min(initial=np.inf) + reduced[option] - best[person, day, kind]
            assert losses[option] == pytest.approx(through - costs.min(), abs=1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_long_schedules_are_legal_and_as_cheap_as_a_second_pricer_finds(seed):
    model, price, reduced, best, schedules, values = priced(seed, people=6, weeks=2 + seed % 4)
    assert values == pytest.approx(cheapest_by_week(model.limits, best)[-1])
    assert reduced[schedules].sum(axis=1) == pytest.approx(values)
    assert option_losses(model.limits, model.options, price)[schedules] == pytest.approx(0, abs=1e-9)
    for employee, schedule in zip(model.problem.employees, schedules, strict=True):
        assert is_legal(model.problem, employee, model.slot[schedule] % KINDS)
