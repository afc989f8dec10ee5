from dataclasses import replace

from scheduling.engine import Duty, Employee, Pin, StandbyTarget, Weights, score_roster
from tests.scheduling.engine.small_problems import day, one_station

# Saturday to Tuesday at work, Wednesday on leave, Thursday (third choice) and Friday (first) off.
PERSON = Employee("E", stations=("A",), shifts=(2, 1, 3), leave=frozenset([day(4)]))
DUTIES = [*(Duty("E", day(number), 2, "A", "cashier") for number in range(3)), Duty("E", day(3), 3)]


def test_penalties_are_those_of_the_format():
    score = score_roster(one_station(PERSON, standby_penalty=4), DUTIES)
    penalty = score.penalties["E"]
    assert (penalty.station, penalty.shift, penalty.off_day) == (3 + 4, 3 + 3, 3 + 1)
    assert (score.dissatisfaction, score.fine, len(score.unmanned)) == (17, 18 * 5000, 18)
    assert (penalty.ideal, penalty.regret) == (4 * 2 + 1 + 2, 6)


def test_weights_scale_their_own_part():
    penalty = score_roster(one_station(PERSON, weights=Weights(2, 3, 5)), DUTIES).penalties["E"]
    assert (penalty.station, penalty.shift, penalty.off_day) == (2 * 4, 3 * 6, 5 * 4)


def test_standby_is_no_choice_in_the_ideal_and_regret_is_never_negative():
    standby = [Duty("E", day(number), 1) for number in range(1, 6)]
    penalty = score_roster(one_station(Employee("E")), standby).penalties["E"]
    assert (penalty.ideal, penalty.total, penalty.regret) == (5 * 11 + 3, 5 * 2 + 3, 0)


def test_the_ideal_keeps_pins():
    pinned = Employee("E", stations=("A",), pins=(Pin(day(5), 3, "A", "cashier"),))
    assert score_roster(one_station(pinned), []).penalties["E"].ideal == 4 * 2 + 4 + 3


def test_someone_with_two_roles_backs_up_only_one():
    both, cashier = Employee("E", roles=("cashier", "supervisor")), Employee("F")
    targets = tuple(StandbyTarget(role, 1, 1, day(0)) for role in both.roles)
    problem, duties = one_station(both, cashier, standby_targets=targets), [Duty(code, day(0), 1) for code in "EF"]
    assert [score_roster(problem, duties[:size]).standby_shortfall for size in range(3)] == [2, 1, 0]


def test_a_change_is_an_employee_day():
    problem = one_station(PERSON, baseline=tuple(DUTIES))
    moved = [replace(DUTIES[0], shift=1), *DUTIES[1:3], replace(DUTIES[3], date=day(5))]
    assert [score_roster(problem, duties).changes for duties in (DUTIES, moved)] == [0, 3]
