"""The numbers beside menu entries: what waits for this user."""

from scheduling.models import Swap
from scheduling.notices.posting import notices_for
from scheduling.requests.leave import waiting_leave
from scheduling.requests.swaps import waiting_swaps
from workforce.models import User


def menu_counts(user: User) -> dict[str, int]:
    """By the entry's URL name."""
    if user.is_scheduler:
        return {"request-list": waiting_leave().count() + waiting_swaps().count()}
    if user.is_employee:
        to_answer = Swap.objects.filter(colleague__user=user, state=Swap.State.PROPOSED).open()
        return {"my-requests": to_answer.count(), "my-notices": notices_for(user).filter(read_at=None).count()}
    return {}
