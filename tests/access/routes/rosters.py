from tests.access.table import EMPLOYEES, SCHEDULERS, STAFF, Route
from tests.factories import finish_run

ROUTES = [
    Route("period-list", GET=SCHEDULERS),
    Route("period-new", GET=SCHEDULERS, POST=SCHEDULERS),
    Route("period-detail", lambda w: [w.period.pk], GET=SCHEDULERS, POST=SCHEDULERS),
    Route("period-edit", lambda w: [w.period.pk], GET=SCHEDULERS, POST=SCHEDULERS),
    Route("period-unanswered", lambda w: [w.period.pk], GET=SCHEDULERS),
    Route("period-delete", lambda w: [w.period.pk], POST=SCHEDULERS),
    Route("run-detail", lambda w: [w.run.pk], GET=SCHEDULERS),
    Route("run-progress", lambda w: [w.run.pk], GET=SCHEDULERS),
    Route("run-cancel", lambda w: [w.run.pk], POST=SCHEDULERS),
    Route("run-adopt", lambda w: [w.run.pk], POST=SCHEDULERS),
    Route("run-problem-file", lambda w: [w.run.pk], GET=SCHEDULERS),
    Route("run-roster-file", lambda w: [finish_run(w.run).pk], GET=SCHEDULERS),
    Route("roster-list", GET=STAFF),
    Route("roster-detail", lambda w: [w.published.pk], GET=STAFF),
    Route("roster-detail", lambda w: [w.draft.pk], GET=SCHEDULERS),
    Route("roster-employees", lambda w: [w.published.pk], GET=STAFF),
    Route("roster-employees", lambda w: [w.draft.pk], GET=SCHEDULERS),
    Route("roster-unmanned", lambda w: [w.published.pk], GET=STAFF),
    Route("roster-unmanned", lambda w: [w.draft.pk], GET=SCHEDULERS),
    Route("roster-penalties", lambda w: [w.published.pk], GET=SCHEDULERS),
    Route("my-schedule", GET=EMPLOYEES),
]
