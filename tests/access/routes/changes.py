from scheduling.changes.editing import edit_roster
from scheduling.changes.edits import SetPin
from tests.access.table import SCHEDULERS, Route
from tests.factories import START

PAGE = {"GET": SCHEDULERS, "POST": SCHEDULERS}
GAP = f"?date={START}&shift=1&station=S900&role=cashier"


def edit(world):
    return edit_roster(world.draft, SetPin(world.other.code, world.period.end), by=None).pk


def with_a_gap(world):
    world.station.pk, world.station.code = None, "S900"
    world.station.save()
    return []


ROUTES = [
    Route("cover", **PAGE),
    Route("cover-gap-list", GET=SCHEDULERS),
    Route("cover-absence", lambda w: [w.leave.pk], GET=SCHEDULERS),
    Route("cover-gap", lambda w: [START, 1, w.station.code, "cashier"], **PAGE),
    Route("roster-cell", lambda w: [w.draft.pk], query=f"?employee=E0001&date={START}", **PAGE),
    Route("roster-warnings", lambda w: [w.published.pk], GET=SCHEDULERS),
    Route("roster-edits", lambda w: [w.published.pk], GET=SCHEDULERS),
    Route("roster-undo", lambda w: [w.draft.pk, edit(w)], POST=SCHEDULERS),
    Route("roster-difference", lambda w: [w.published.pk], GET=SCHEDULERS),
    Route("roster-publish", lambda w: [w.draft.pk], **PAGE),
    Route("roster-restore", lambda w: [w.published.pk], POST=SCHEDULERS),
    Route("roster-discard", lambda w: [w.draft.pk], POST=SCHEDULERS),
    Route("period-history", lambda w: [w.period.pk], GET=SCHEDULERS),
    Route("period-replan", lambda w: [w.period.pk], **PAGE),
    Route("api:edit-list", **PAGE),
    Route("api:edit-detail", lambda w: [edit(w)], GET=SCHEDULERS),
    Route("api:edit-undo", lambda w: [edit(w)], POST=SCHEDULERS),
    Route("api:version-changes", lambda w: [w.published.pk], GET=SCHEDULERS),
    Route("api:version-warnings", lambda w: [w.published.pk], GET=SCHEDULERS),
    Route("api:version-restore", lambda w: [w.published.pk], POST=SCHEDULERS),
    Route("api:version-discard", lambda w: [w.draft.pk], POST=SCHEDULERS),
    Route("api:replan-replan", lambda w: [w.period.pk], POST=SCHEDULERS),
    Route("api:gap-list", GET=SCHEDULERS),
    Route("api:gap-fixes", with_a_gap, query=GAP, GET=SCHEDULERS),
    Route("api:gap-why-not", with_a_gap, query=f"{GAP}&employee=E0001", GET=SCHEDULERS),
    Route("api:gap-cover", POST=SCHEDULERS),
    Route("api:absence-list", POST=SCHEDULERS),
]
