"""Who may come in, and how much of the network they see. Pages, downloads, feeds and the API all ask here."""

from django.utils import timezone

from workforce.models import Employee, User


def has_access(user: User) -> bool:
    """False for a switched-off login, and for an employee from the day after their last day of work."""
    if not user.is_active:
        return False
    if not user.is_employee:
        return True
    try:
        last_day = user.employee.end_date
    except Employee.DoesNotExist:
        return False
    return last_day is None or timezone.localdate() <= last_day


def visible_areas(user: User) -> frozenset[str] | None:
    """The names of the areas that a manager is limited to, or None when there is no limit."""
    if not user.is_manager:
        return None
    return frozenset(user.areas.values_list("name", flat=True)) or None
