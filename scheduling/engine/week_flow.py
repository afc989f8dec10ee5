"""The master for one week, as a minimum-cost flow.

Each employee-day sends one unit along one of its options: to a post, to a pool, to standby, or to that employee's rest
days. With the neighbouring weeks fixed, `weekly_on_days` and `max_days_in_a_row` are capacities on the way to the rest
days. Only `no_morning_after_night` is no flow: the caller drops it for a bound, or offers no pair that breaks it.
"""

from typing import NamedTuple

import numpy as np

from scheduling.engine.compiled import compiled
from scheduling.engine.flow import Network, cheapest_flow
from scheduling.engine.limits import KINDS, OFF, Floats, Ints
from scheduling.engine.model import Model
from scheduling.engine.terms import MAX_DAYS_IN_A_ROW


class WeekAnswer(NamedTuple):
    plan: Ints  # [employee, day of the week]: the option taken
    price: Floats  # of the week's rows


def solve_week(
    model: Model, week: int, among: Ints, runs: tuple[Ints, Ints], price: Floats, rng: np.random.Generator
) -> WeekAnswer:
    """`runs` holds each employee's days in a row just before, and just after, the week. `price` is only a start."""
    network = week_network(model, week, among, runs)
    potential = np.zeros(len(network.supply), np.int64)
    potential[: len(price)] = np.rint(price)
    _start_potentials(network, len(among), len(price), model.limits.rest_days[:, week].copy(), potential)
    flow = cheapest_flow(network, potential, rng.permutation(len(potential)))
    found = (potential[: len(price)] - potential[-1]).astype(np.float64)
    found[model.rows_a_day - 1 :: model.rows_a_day] = 0
    return WeekAnswer(among[flow[: len(among)] > 0].reshape(-1, 7), found)


def week_network(model: Model, week: int, among: Ints, runs: tuple[Ints, Ints]) -> Network:
    """Arcs start with the options. Nodes: rows; all, early and late rest days by employee; employee-days; the sink."""
    people, rows = model.people, model.week_rows(week)
    rest, early, late = 7 * model.rows_a_day + np.arange(3 * people).reshape(3, people)
    first_cell = 7 * model.rows_a_day + 3 * people
    sink = first_cell + 7 * people

    # A rest day is due by `last_early`, and one (perhaps the same) after `run_out`.
    run_in, run_out = runs
    last_early, day = MAX_DAYS_IN_A_ROW - run_in, np.arange(7)[:, None]
    two_needed = (last_early < run_out).astype(np.int64)
    rest_node = np.where(
        day <= np.minimum(last_early, run_out), early, np.where(day > np.maximum(last_early, run_out), late, rest)
    )
    rest_days = model.limits.rest_days[:, week]
    supply = np.zeros(sink + 1, np.int64)
    supply[first_cell:sink] = 1
    supply[early] = supply[late] = -two_needed
    supply[rest] = 2 * two_needed - rest_days
    supply[sink] = -supply.sum()

    cell = model.cell_in_week[among]
    row_node = np.arange(7 * model.rows_a_day)
    row_node[model.rows_a_day - 1 :: model.rows_a_day] = sink
    resting = model.slot[among] % KINDS == OFF
    head = np.where(resting, rest_node.T.ravel()[cell], row_node[model.options.row[among] - rows.start])
    posts = np.flatnonzero(model.rows.pool[rows] >= 0)
    seats, free = model.rows.capacity[rows][posts], np.zeros(2 * people + len(posts), np.int64)
    return Network(
        np.concatenate([first_cell + cell, early, late, model.rows.pool[rows][posts] - rows.start, posts]),
        np.concatenate([head, rest, rest, posts, np.full_like(posts, sink)]),
        # The way from a pool to a post is never full, which keeps the post's price within the pool's.
        np.concatenate([np.ones_like(among), rest_days - 1, rest_days - 1, seats + 1, seats]),
        np.concatenate([model.options.cost[among].astype(np.int64), free, -model.rows.fine[rows][posts]]),
        supply,
    )


@compiled
def _start_potentials(network: Network, options: int, rows: int, rest_days: Ints, potential: Ints) -> None:
    """Prices each employee's rest so that, at the rows' prices, they want just as many rest days as they have."""
    people = len(rest_days)
    first_cell, never = rows + 3 * people, 2**50
    gain = np.full((2, 7 * people), -never)  # of the best duty, and of resting
    for arc in range(options):
        head, cell = network.head[arc], network.tail[arc] - first_cell
        resting = 1 if rows <= head < first_cell else 0
        gain[resting, cell] = max(gain[resting, cell], potential[head] - network.cost[arc])
    for person in range(people):
        reward = 0
        for cell in range(7 * person, 7 * person + 7):
            needed = gain[0, cell] - gain[1, cell]
            below = equal = 0
            for other in range(7 * person, 7 * person + 7):
                below += gain[0, other] - gain[1, other] < needed
                equal += gain[0, other] - gain[1, other] == needed
            if abs(needed) < never // 2 and below <= rest_days[person] <= below + equal:
                reward = needed
        for group in range(3):
            potential[rows + group * people + person] = reward
        for cell in range(7 * person, 7 * person + 7):
            potential[first_cell + cell] = max(gain[0, cell], gain[1, cell] + reward)
