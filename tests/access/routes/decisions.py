from scheduling.decisions.head_count import start_head_count
from tests.access.table import EMPLOYEES, OWNER, SCHEDULERS, Route
from tests.factories import finish_run


def _counted(world):
    return [finish_run(start_head_count(world.period, by=None)).pk, "roster"]


ROUTES = [
    Route("period-head-count", lambda w: [w.period.pk], GET=SCHEDULERS, POST=SCHEDULERS),
    Route("run-head-count-file", _counted, GET=SCHEDULERS),
    Route("run-what-if", lambda w: [w.run.pk], GET=SCHEDULERS, POST=SCHEDULERS),
    Route("run-compare", lambda w: [finish_run(w.run).pk], GET=SCHEDULERS),
    Route("run-wait", lambda w: [w.run.pk], GET=SCHEDULERS),
    Route("roster-fairness", lambda w: [w.published.pk], GET=SCHEDULERS, POST=SCHEDULERS),
    Route("roster-stress-test", lambda w: [w.published.pk], GET=SCHEDULERS, POST=SCHEDULERS),
    Route("roster-demand", lambda w: [w.published.pk], GET=SCHEDULERS),
    Route("roster-employee-wishes", lambda w: [w.published.pk, w.employee.code], GET=SCHEDULERS),
    Route("my-wishes", GET=EMPLOYEES),
    Route("api:period-decision-capacity", lambda w: [w.period.pk], GET=SCHEDULERS),
    Route("api:period-decision-head-count", lambda w: [w.period.pk], POST=SCHEDULERS),
    Route("api:run-decision-findings", lambda w: [w.run.pk], GET=SCHEDULERS),
    Route("api:run-decision-trade-off", lambda w: [w.run.pk], GET=SCHEDULERS, POST=SCHEDULERS),
    Route("api:run-decision-what-if", lambda w: [w.run.pk], POST=SCHEDULERS),
    Route("api:run-decision-comparison", lambda w: [w.run.pk], GET=SCHEDULERS),
    Route("api:run-decision-head-count", lambda w: [w.run.pk], GET=SCHEDULERS),
    Route("api:run-decision-stress-test", lambda w: [w.run.pk], GET=SCHEDULERS),
    Route("api:roster-decision-fairness", lambda w: [w.published.pk], GET=SCHEDULERS),
    Route("api:roster-decision-demand", lambda w: [w.published.pk], GET=SCHEDULERS),
    Route("api:roster-decision-stress-test", lambda w: [w.published.pk], POST=SCHEDULERS),
    Route("api:roster-decision-explanation", lambda w: [w.published.pk], GET=SCHEDULERS | EMPLOYEES),
    Route("api:roster-decision-explanation", lambda w: [w.draft.pk], GET=SCHEDULERS),
    Route(
        "api:roster-decision-explanation", lambda w: [w.published.pk], query="?employee=E0004", GET=SCHEDULERS | OWNER
    ),
]
