"""Everything that a run can be for."""

from django.utils.translation import gettext_lazy as _

from scheduling.changes.replan import REPLAN, keep_replan
from scheduling.job import Purpose
from scheduling.runs import PLAN, keep_plan

PURPOSES = {
    PLAN: Purpose(_("Plan"), keep=keep_plan),
    REPLAN: Purpose(_("Re-plan"), keep=keep_replan),
}
