from datetime import date, datetime, time, timedelta

from django.utils import timezone

SHIFT_HOURS = 8


def shift_span(day: date, shift: int) -> tuple[datetime, datetime]:
    """A shift belongs to the date on which it starts, so the night shift ends on the next."""
    start = datetime.combine(day, time(6 + SHIFT_HOURS * (shift - 1)), timezone.get_default_timezone())
    return start, start + timedelta(hours=SHIFT_HOURS)
