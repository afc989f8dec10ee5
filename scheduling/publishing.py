from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import Roster
from scheduling.periods import lock_period
from workforce.errors import ConflictError
from workforce.models import User


@transaction.atomic
def publish_roster(
    roster: Roster, *, by: User | None, revision: int | None = None, acknowledge_unmanned: bool = False
) -> Roster:
    """Freeze the draft. `revision` is the one that the scheduler saw, by default `roster`'s own."""
    seen = roster.revision if revision is None else revision
    lock_period(roster.period)
    roster.refresh_from_db()
    if not roster.is_draft:
        raise ConflictError(_("This version has already been published."))
    if roster.revision != seen:
        raise ConflictError(_("The draft has changed since you opened it. Look at it again before publishing."))
    if roster.unmanned_count and not acknowledge_unmanned:
        raise ConflictError(_("This roster leaves shifts unmanned. Acknowledge them to publish it."))
    roster.state, roster.published_by, roster.published_at = Roster.State.PUBLISHED, by, timezone.now()
    roster.save()
    return roster
