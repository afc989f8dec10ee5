"""Turning columns into a plan, and improving it a week at a time."""

import numpy as np

from scheduling.engine.ascent import Epoch, feasible_prices
from scheduling.engine.compiled import compiled
from scheduling.engine.effort import Effort
from scheduling.engine.limits import KINDS, OFF, Bools, Floats, Int32s, Ints
from scheduling.engine.model import Model, Options, Rows
from scheduling.engine.pricing import price_schedules
from scheduling.engine.terms import MAX_DAYS_IN_A_ROW, MORNING, NIGHT
from scheduling.engine.week_flow import solve_week


def relax_weeks(model: Model, effort: Effort) -> Epoch:
    """The exact prices and choices if nights could precede mornings and runs ended with each week."""
    price, usage = np.zeros(len(model.rows.fine)), np.zeros(len(model.slot))
    weeks, none = model.problem.weeks, np.zeros(model.people, np.int64)

    def relax(week: int, rng: np.random.Generator) -> None:
        runs = (none if week else model.limits.run_before, none if week < weeks - 1 else model.limits.run_after)
        among = np.flatnonzero(model.week == week)
        taken, price[model.week_rows(week)] = solve_week(model, week, among, runs, price[model.week_rows(0)], rng)
        usage[taken] = 1

    effort.for_weeks(relax, [0], must=True)
    effort.for_weeks(relax, range(1, weeks), must=True)
    return Epoch(feasible_prices(model.rows, price), usage)


def consensus_plan(model: Model, usage: Floats) -> Ints:
    """Everyone's legal schedule that agrees most with their recent columns; on standby where a row is full."""
    plan = np.empty((model.people, model.days), np.int64)
    by_kind = np.bincount(model.slot, usage, model.limits.allowed.size)
    options = model.options._replace(cost=-by_kind[model.slot] - usage / 100)
    price_schedules(model.limits, options, np.zeros(len(model.rows.fine)), 0, model.people, plan)
    _send_overflow_to_standby(model.rows, model.options, model.slot, plan.ravel())
    return plan


@compiled
def _send_overflow_to_standby(rows: Rows, options: Options, slot: Int32s, plan: Ints) -> None:
    room = rows.capacity.copy()
    for cell, option in enumerate(plan):
        row = options.row[option]
        pool = row if rows.is_pool[row] else rows.pool[row]
        if pool < 0:
            continue
        if room[row] > 0 and room[pool] > 0:
            room[row] -= 1
            room[pool] -= pool != row
        else:
            plan[cell] = options.start[slot[option] + 1] - 1


def improve_weeks(
    model: Model, plan: Ints, offered: Bools, guide: Epoch, effort: Effort, *, must: bool = False
) -> Ints:
    """Solves each week afresh over the `offered` options. The old week is always among its answers."""
    plan, offered = plan.copy(), offered.copy()
    offered[plan] = True
    among = np.flatnonzero(offered)
    week_of = model.week[among]
    by_kind = np.bincount(model.slot[among], guide.usage[among], model.limits.allowed.size)
    leaning = np.asarray(by_kind, np.float64).reshape(model.limits.allowed.shape)

    def improve(week: int, rng: np.random.Generator) -> None:
        own = among[week_of == week]
        own = own[_compatible_kinds(kinds, leaning, week, rng).ravel()[model.slot[own]]]
        runs, price = _runs_around(model, kinds, week), guide.price[model.week_rows(week)]
        plan[:, 7 * week : 7 * week + 7] = solve_week(model, week, own, runs, price, rng).plan

    # No rule reaches from one week to the next but one, so every other week can be solved at once.
    for first in effort.rng.permutation(2):
        kinds = model.slot[plan] % KINDS
        effort.for_weeks(improve, range(first, model.problem.weeks, 2), must=must)
    return plan


def _compatible_kinds(kinds: Int32s, leaning: Floats, week: int, rng: np.random.Generator) -> Bools:
    """For each night of the week, allows either that night shift or the next morning, never both."""
    people, days = kinds.shape
    first, last = max(7 * week - 1, 0), min(7 * week + 7, days - 1)
    eve, morrow = slice(first, last), slice(first + 1, last + 1)
    night_wish, morning_wish = leaning[:, eve, NIGHT] + 1e-3, leaning[:, morrow, MORNING] + 1e-3
    night = rng.random(night_wish.shape) * (night_wish + morning_wish) < night_wish
    if first < 7 * week:
        night[:, 0] = False
    if last == 7 * week + 7:
        night[:, -1] = True
    night = (night | (kinds[:, eve] == NIGHT)) & (kinds[:, morrow] != MORNING)
    allowed = np.ones((people, days, KINDS), np.bool_)
    allowed[:, eve, NIGHT] = night
    allowed[:, morrow, MORNING] = ~night
    return allowed


def _runs_around(model: Model, kinds: Int32s, week: int) -> tuple[Ints, Ints]:
    before, after = kinds[:, : 7 * week][:, : -MAX_DAYS_IN_A_ROW - 2 : -1], kinds[:, 7 * week + 7 :][:, :7]
    return (
        (before == OFF).argmax(axis=1) if before.shape[1] else model.limits.run_before,
        (after == OFF).argmax(axis=1) if after.shape[1] else model.limits.run_after,
    )
