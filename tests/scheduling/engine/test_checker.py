from dataclasses import replace

import pytest

from scheduling.engine import Duty, Employee, Pin, Post, Rule, Station, check_roster
from tests.scheduling.engine.small_problems import day, one_station

WEEK = [Duty("E", day(number), 2, "A", "cashier") for number in range(5)]


def broken(employee, duties, **options):
    found = check_roster(one_station(employee, **options), duties)
    return [(fault.rule, fault.dates[0], fault.dates[-1]) for fault in found]


def changed(number, **fields):
    return [replace(duty, **fields) if duty.date == day(number) else duty for duty in WEEK]


def test_a_legal_week_passes():
    assert broken(Employee("E"), WEEK) == []


@pytest.mark.parametrize(
    ("employee", "duties", "rule", "first", "last"),
    [
        ({}, [*WEEK, Duty("E", day(0), 3)], Rule.ONE_DUTY_A_DAY, 0, 0),
        ({}, WEEK[:4], Rule.WEEKLY_ON_DAYS, 0, 6),
        ({"leave": frozenset([day(6)])}, WEEK, Rule.WEEKLY_ON_DAYS, 0, 6),
        ({"on_days": 6}, [*WEEK, Duty("E", day(5), 2)], Rule.MAX_DAYS_IN_A_ROW, 0, 5),
        ({"days_worked_before": 1}, WEEK, Rule.MAX_DAYS_IN_A_ROW, -1, 4),
        ({"days_worked_after": 5}, changed(4, date=day(6)), Rule.MAX_DAYS_IN_A_ROW, 6, 11),
        ({}, [replace(WEEK[0], shift=3), *changed(1, shift=1)[1:]], Rule.NO_MORNING_AFTER_NIGHT, 0, 1),
        ({"night_before": True}, changed(0, shift=1), Rule.NO_MORNING_AFTER_NIGHT, -1, 0),
        ({"morning_after": True}, changed(4, date=day(6), shift=3), Rule.NO_MORNING_AFTER_NIGHT, 6, 7),
        ({"leave": frozenset([day(0)])}, WEEK[:4], Rule.NO_DUTY_ON_LEAVE, 0, 0),
        ({"barred_shifts": (3,)}, changed(4, shift=3), Rule.NO_BARRED_SHIFT, 4, 4),
        ({"roles": ("supervisor",), "on_days": 1}, WEEK[:1], Rule.HAS_THE_ROLE, 0, 0),
        ({"pins": (Pin(day(2)),)}, WEEK, Rule.PINS_KEPT, 2, 2),
        ({"pins": (Pin(day(2), 2),)}, WEEK, Rule.PINS_KEPT, 2, 2),
        ({}, changed(3, station="B"), Rule.DUTY_EXISTS, 3, 3),
        ({}, [*WEEK, Duty("E", day(7), 2)], Rule.DUTY_EXISTS, 7, 7),
        ({}, [*WEEK, Duty("nobody", day(1), 2)], Rule.DUTY_EXISTS, 1, 1),
    ],
)
def test_each_rule_is_named_with_its_dates(employee, duties, rule, first, last):
    assert broken(Employee("E", **employee), duties) == [(rule, day(first), day(last))]


def test_post_not_overstaffed():
    problem = one_station(Employee("E"), Employee("F", on_days=1))
    (fault,) = check_roster(problem, [*WEEK, replace(WEEK[1], employee="F")])
    assert str(fault) == "2027-01-03: 2 people at A as cashier on shift 2, which holds 1 (rule post_not_overstaffed)"


def test_a_closed_post_takes_no_duty():
    closed = (Station("A", (Post("cashier", (2,), 5000, closed=frozenset([day(2)])),)),)
    (fault,) = check_roster(replace(one_station(Employee("E")), stations=closed), WEEK)
    assert (fault.rule, fault.dates) == (Rule.DUTY_EXISTS, (day(2),))
