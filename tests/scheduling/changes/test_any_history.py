"""Random edits, absences, swaps, re-plans and publishes, while the clock runs, over two neighbouring periods."""

from collections import Counter
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.db import transaction
from hypothesis import HealthCheck, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from scheduling.changes.cover import PostShift, cover_for, fix_key, publish_fix, report_absence
from scheduling.changes.direct import publish_edit
from scheduling.changes.editing import edit_roster, last_undoable, restore_version, undo_edit
from scheduling.changes.edits import Assign, Clear, Exchange, Reassign, SetPin, try_edit
from scheduling.changes.gaps import open_gaps
from scheduling.changes.live import load_live
from scheduling.changes.replan import start_replan
from scheduling.content import load_roster
from scheduling.engine import Duty, check_roster
from scheduling.models import Roster, Run
from scheduling.publishing import publish_roster
from scheduling.run_settings import RunSettings
from tests.factories import finish_run, make_network, make_period, make_roster
from tests.scheduling.changes.drawn import day, person
from workforce.errors import ConflictError
from workforce.models import Employee, Station

CODES = [f"E{number:04}" for number in range(1, 10)]
people, periods, weekdays = st.sampled_from(CODES), st.integers(0, 1), st.integers(0, 6)
places = st.sampled_from([(), ("S001", "cashier"), ("S002", "cashier")])


def rows_of(roster):
    return (
        Roster.objects.filter(pk=roster.pk).values().get(),
        list(roster.lines.order_by("pk").values()),
        roster.snapshot.problem,
    )


class Scheduling(RuleBasedStateMachine):
    def __init__(self, periods, set_clock, done):
        super().__init__()
        self.periods, self.set_clock, self.done = periods, set_clock, done
        self.savepoint, self.frozen, self.hours = transaction.savepoint(), {}, -24
        self.wait(0)

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    @contextmanager
    def trying(self, action):
        """A refusal is fine, so long as it leaves no trace."""
        before = [rows_of(roster) for roster in Roster.objects.drafts()], Roster.objects.count()
        try:
            yield
            self.done[action] += 1
        except (ValidationError, ConflictError):
            assert ([rows_of(roster) for roster in Roster.objects.drafts()], Roster.objects.count()) == before

    def newest(self, period):
        return self.periods[period].rosters.first()

    def in_force(self, period):
        return self.periods[period].rosters.published().first()

    @rule(hours=st.integers(1, 50))
    def wait(self, hours):
        self.hours += hours
        self.set_clock(*divmod(self.hours, 24))

    @rule(
        period=periods,
        one=people,
        other=people,
        weekday=weekdays,
        shift=st.integers(1, 3),
        place=places,
        kind=st.integers(0, 4),
    )
    def edit(self, period, one, other, weekday, shift, place, kind):
        date = day(7 * period + weekday)
        edit = [
            Assign(Duty(one, date, shift, *place)),
            Reassign(one, other, date),
            Exchange(one, other, (date,)),
            Clear(one, date),
            SetPin(one, date),
        ][kind]
        with self.trying("edit"):
            edit_roster(self.newest(period), edit, by=None, allow_overtime=True)

    @rule(period=periods)
    def undo(self, period):
        if edit := last_undoable(self.newest(period)):
            with self.trying("undo"):
                undo_edit(edit, by=None)

    @rule(one=people, first=st.integers(0, 13), days=st.integers(0, 3), choice=st.integers(0, 20))
    def absence_and_cover(self, one, first, days, choice):
        report_absence(person(one), day(first), day(first + days), by=None)
        live = load_live(self.in_force(first // 7))
        fixes = [(found.gap, fix) for found in open_gaps(live) for fix in cover_for(live).fixes(found.gap)]
        if fixes:
            gap, fix = fixes[choice % len(fixes)]
            roster = publish_fix(PostShift(gap.date, gap.shift, gap.station, gap.role), fix_key(fix), by=None)
            moved = set(load_roster(roster).duties) ^ set(live.duties)
            assert moved == {duty for move in fix.moves for duty in (move.before, move.after) if duty}
            assert load_roster(roster).overtime - live.content.overtime >= {
                (move.employee, move.date) for move in fix.moves if move.overtime
            }
            self.done["cover"] += 1

    @rule(period=periods, one=people, weekday=weekdays, second=weekdays)
    def swap(self, period, one, weekday, second):
        live, dates = load_live(self.in_force(period)), (day(7 * period + weekday), day(7 * period + second))
        swaps = (Exchange(one, other, dates) for other in CODES if other != one)
        if swap := next((swap for swap in swaps if try_edit(live, swap).is_even), None):
            publish_edit(self.periods[period], swap, by=None)
            self.done["swap"] += 1

    @rule(one=people, index=st.integers(0, 13), kind=st.integers(0, 2))
    def change_the_company(self, one, index, kind):
        if kind == 0:
            Employee.objects.filter(code=one).update(end_date=day(index))
        elif kind == 1:
            Employee.objects.filter(code=one).update(barred_shifts=[index % 3 + 1])
        else:
            Station.objects.get(code="S002").changes.create(first_day=day(index), last_day=day(index + 1))

    @rule(period=periods, weekday=weekdays)
    def replan(self, period, weekday):
        first_day, before = day(7 * period + weekday), load_live(self.newest(period))
        if 24 * (7 * period + weekday) + 6 <= self.hours:
            return
        try:
            run = start_replan(self.periods[period], first_day, RunSettings(time_limit=2, gap_percent=5), by=None)
        except ValidationError:
            assert before.clashes  # with a pin, which only the scheduler may remove
            return
        assert (finish_run(run).state, run.error) == (Run.State.DONE, "")
        after = load_live(self.newest(period))
        for key in before.days.keys() | after.days.keys():
            if key[1] < first_day or before.day(*key).pinned:
                assert after.day(*key)[:2] == before.day(*key)[:2]
        self.done["replan"] += 1

    @rule(period=periods)
    def restore(self, period):
        with self.trying("restore"):
            restore_version(self.periods[period].rosters.last(), by=None, draft_revision=self.newest(period).revision)

    @rule(period=periods)
    def publish(self, period):
        with self.trying("publish"):
            roster = publish_roster(self.newest(period), by=None, acknowledge_unmanned=True, overrule=True)
            assert not load_live(roster).lapsed

    @invariant()
    def no_published_version_changes(self):
        published = {roster.pk: rows_of(roster) for roster in Roster.objects.published()}
        assert published == published | self.frozen
        self.frozen = published

    @invariant()
    def no_rule_breaks(self):
        for period in (0, 1):
            for roster in {self.newest(period), self.in_force(period)}:
                content = load_roster(roster)
                assert check_roster(content.problem, content.duties) == []
                extra = Counter(code for code, _ in content.overtime)
                assert all(
                    days - extra[code] <= 5 for code, days in Counter(d.employee for d in content.duties).items()
                )

    @invariant()
    def the_rest_rules_hold_across_the_border(self):
        """Read off the duties themselves, since a snapshot's own history could be the thing at fault."""
        shifts = {(d.employee, d.date): d.shift for period in (0, 1) for d in load_roster(self.in_force(period)).duties}
        for code in CODES:
            line = "".join(str(shifts.get((code, day(index)), " ")) for index in range(14))
            # Once both sides of the border are past, the record may be corrected freely.
            line = line[max(0, self.hours // 24 - 1) :]
            assert "31" not in line
            assert max(map(len, line.split(" "))) <= 5


def test_no_rule_breaks_and_no_published_version_changes(set_clock):
    make_network()
    both = [make_roster(make_period(day(start)), published=True).period for start in (0, 7)]
    done = Counter()
    options = settings(
        max_examples=8, stateful_step_count=25, deadline=None, database=None, suppress_health_check=list(HealthCheck)
    )
    run_state_machine_as_test(seed(2027)(lambda: Scheduling(both, set_clock, done)), settings=options)
    assert set(done) == {"edit", "undo", "cover", "swap", "replan", "restore", "publish"}
