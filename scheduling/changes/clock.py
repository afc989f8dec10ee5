"""Which shifts are past."""

from datetime import date, timedelta

from django.utils import timezone

from scheduling.exports.hours import shift_span
from workforce.terms import Shift


def has_begun(day: date, shift: int) -> bool:
    return shift_span(day, shift)[0] <= timezone.now()


def has_ended(day: date, shift: int) -> bool:
    return shift_span(day, shift)[1] <= timezone.now()


def first_whole_day() -> date:
    """The first date none of whose shifts has begun."""
    today = timezone.localdate()
    return today + timedelta(days=has_begun(today, Shift.MORNING))
