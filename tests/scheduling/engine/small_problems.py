"""Small random problems that use every rule."""

import datetime
import random
from dataclasses import replace

from scheduling.engine import SHIFTS, WEEKDAYS, Employee, Pin, Post, Problem, ProblemError, Station, Weights

SATURDAY = datetime.date(2027, 1, 2)
ROLES = ("cashier", "supervisor")


def day(number):
    return SATURDAY + datetime.timedelta(number)


def one_station(*employees, shifts=SHIFTS, weeks=1, **options):
    return Problem(SATURDAY, weeks, (Station("A", (Post("cashier", shifts, 5000),)),), employees, **options)


def small_problem(seed, *, people=None, weeks=None):
    rng = random.Random(seed)
    start, weeks = day(seed % 7), weeks or rng.choice((1, 1, 2))
    dates = [start + datetime.timedelta(number) for number in range(7 * weeks)]
    stations = tuple(_station(rng, code, dates) for code in "ABC"[: rng.randint(1, 3)])
    weights = Weights(*rng.choices(range(4), k=3)) if seed % 5 == 0 else Weights()
    problem = Problem(start, weeks, stations, (), rng.randint(3, 9), rng.choice((0, 1, 1, 6, 12)), weights)
    people = people or rng.randint(2, 8)
    while len(problem.employees) < people:
        try:
            employee = _employee(rng, f"E{len(problem.employees)}", problem)
            problem = replace(problem, employees=(*problem.employees, employee))
        except ProblemError:
            continue
    return problem


def _some(rng, choices, chance):
    return tuple(choice for choice in choices if rng.random() < chance)


def _station(rng, code, dates):
    def post(role, shifts):
        fine = rng.choice((0, 1000, 3000, 3000, 4500, 9999))
        return Post(role, shifts, fine, rng.choice((1, 1, 1, 2)), frozenset(_some(rng, dates, 0.05)))

    posts = [post(ROLES[0], rng.choice((SHIFTS, SHIFTS[:2], (1, 3))))]
    return Station(code, (*posts, *([post(ROLES[1], _some(rng, SHIFTS, 0.4))] if rng.random() < 0.4 else [])))


def _employee(rng, code, problem):
    codes = [station.code for station in problem.stations]
    places = [(None, None, None), (None, None, rng.choice(SHIFTS)), *problem.posts]
    pins = []
    for date in _some(rng, problem.dates, 0.05):
        station, role, shift = rng.choice(places)
        pins.append(Pin(date, shift, station, role))
    return Employee(
        code,
        stations=tuple(rng.sample(codes, rng.randint(0, len(codes)))),
        shifts=tuple(rng.sample(SHIFTS, 3)),
        off_days=tuple(rng.sample(WEEKDAYS, 7)),
        roles=rng.choice((ROLES[:1], ROLES[:1], ROLES[:1], ROLES[1:], ROLES)),
        on_days=rng.choice((5, 5, 5, 6, 3, tuple(rng.randint(0, 6) for _ in range(problem.weeks)))),
        barred_shifts=_some(rng, SHIFTS, 0.15),
        leave=frozenset(_some(rng, problem.dates, 0.06)),
        days_worked_before=rng.randint(0, 5),
        night_before=rng.random() < 0.3,
        pins=tuple(pins),
        days_worked_after=rng.choice((0, 0, 0, 2, 5)),
        morning_after=rng.random() < 0.2,
    )
