from dataclasses import replace

import pytest
from django.core.exceptions import ValidationError

from preferences.answers import Ranking, current_ranking, submit_preferences
from tests.factories import make_station
from workforce.terms import Weekday

RANKING = Ranking(("S001",), (3, 1, 2), tuple(Weekday.values))


def test_the_newest_answer_stands(employee):
    make_station()
    assert current_ranking(employee).off_days[0] == "fri"
    submit_preferences(employee, replace(RANKING, stations=()), by=employee.user)
    submit_preferences(employee, RANKING, by=employee.user)
    assert current_ranking(employee) == RANKING


def test_every_fault_is_named_at_once(employee):
    with pytest.raises(ValidationError) as refusal:
        submit_preferences(employee, Ranking(["S9"], [1, 1, 2], ["fri"]), by=None)
    assert refusal.value.message_dict == {
        "stations": ["There is no station with the code S9."],
        "shifts": ["Rank all three shifts, each once."],
        "off_days": ["Rank all seven days, each once."],
    }
    assert not employee.preferences.exists()


@pytest.mark.parametrize(("numbers", "message"), [((1, 1), "only once"), (range(1, 7), "The most is 5")])
def test_a_station_list_is_short_and_without_repeats(employee, numbers, message):
    for _ in range(6):
        make_station()
    with pytest.raises(ValidationError, match=message):
        submit_preferences(employee, replace(RANKING, stations=[f"S00{number}" for number in numbers]), by=None)
