from scheduling.models.calendar_feed import CalendarFeed as CalendarFeed
from scheduling.models.period import Period as Period
from scheduling.models.roster import Roster as Roster
from scheduling.models.roster import RosterLine as RosterLine
from scheduling.models.run import Run as Run
from scheduling.models.run import RunResult as RunResult
from scheduling.models.run import Worker as Worker
from scheduling.models.snapshot import Snapshot as Snapshot
