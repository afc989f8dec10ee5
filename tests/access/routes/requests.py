from scheduling.models import Swap
from tests.access.table import EMPLOYEES, OWNER, PRIVATE_NOTE, SCHEDULERS, Route
from tests.factories import START, make_employee, make_leave

PAGE = {"GET": SCHEDULERS, "POST": SCHEDULERS}


def asked(world):
    return [make_leave(world.employee, world.period.end, state="requested", note=PRIVATE_NOTE).pk]


def swap(world):
    """Put to the owner by a third employee, so that "another employee" has no part in it."""
    people = {"proposer": make_employee(), "colleague": world.employee}
    facts = {"day": START, "changes": [], "stations": {}, "starts_at": world.period.deadline}
    return [Swap.objects.create(period=world.period, **people, **facts).pk]


def notice(world):
    return [
        world.employee.notices.create(kind="leave_declined", first_day=START, last_day=START, reason=PRIVATE_NOTE).pk
    ]


ROUTES = [
    Route("my-requests", GET=EMPLOYEES),
    Route("my-notices", lambda w: notice(w)[:0], GET=EMPLOYEES),
    Route("my-leave-new", GET=EMPLOYEES, POST=EMPLOYEES),
    Route("my-leave-withdraw", asked, POST=OWNER),
    Route("my-swap-duties", GET=EMPLOYEES),
    Route("my-swap-new", lambda w: [START], GET=EMPLOYEES, POST=EMPLOYEES),
    Route("my-swap-answer", swap, POST=OWNER),
    Route("request-list", GET=SCHEDULERS),
    Route("leave-request", asked, **PAGE),
    Route("swap-request", swap, **PAGE),
    Route("api:leave-request-ask", POST=EMPLOYEES),
    Route("api:leave-request-withdraw", asked, POST=OWNER),
    Route("api:leave-request-effect", asked, GET=SCHEDULERS),
    Route("api:leave-request-approve", asked, POST=SCHEDULERS),
    Route("api:leave-request-decline", asked, POST=SCHEDULERS),
    Route("api:swap-list", GET=SCHEDULERS | EMPLOYEES, POST=EMPLOYEES),
    Route("api:swap-options", query=f"?date={START}", GET=EMPLOYEES),
    Route("api:swap-detail", swap, GET=SCHEDULERS | OWNER),
    Route("api:swap-accept", swap, POST=OWNER),
    Route("api:swap-refuse", swap, POST=OWNER),
    Route("api:swap-withdraw", swap, POST=OWNER),
    Route("api:swap-obstacles", swap, GET=SCHEDULERS),
    Route("api:swap-approve", swap, POST=SCHEDULERS),
    Route("api:swap-decline", swap, POST=SCHEDULERS),
    Route("api:notice-list", lambda w: notice(w)[:0], GET=EMPLOYEES),
    Route("api:notice-detail", notice, GET=OWNER),
    Route("api:notice-read", notice, POST=OWNER),
    Route("api:overview", GET=SCHEDULERS),
]
