"""The roster file's JSON."""

from typing import Any

from scheduling.engine.problem_file import FORMAT, to_json
from scheduling.engine.result import Result


def result_to_json(result: Result) -> dict[str, Any]:
    """The keys that belong to an option are written only when it was used."""
    optional = {
        "standby_shortfall": result.standby_shortfall or None,
        "changes": result.changes,
        "worst_regret_bound": result.worst_regret_bound,
        "ceilings": [{**to_json(report), "met": report.met} for report in result.ceilings] or None,
        "left_off": None if result.staff_bound is None else list(result.left_off),
        "staff_bound": result.staff_bound,
    }
    return {
        "format": FORMAT,
        "status": result.status,
        "fine": result.fine,
        "dissatisfaction": result.dissatisfaction,
        "lower_bound": result.lower_bound,
        "seconds": round(result.seconds, 3),
        "stopped": result.stopped,
        "fine_is_least": result.fine_is_least,
        "worst_regret": result.worst_regret,
        **{key: value for key, value in optional.items() if value is not None},
        "duties": to_json(result.duties),
        "unmanned": [
            {"date": gap.date.isoformat(), "shift": gap.shift, "station": gap.station, "role": gap.role}
            for gap in result.unmanned
        ],
    }
