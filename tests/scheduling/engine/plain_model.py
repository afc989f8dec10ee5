"""The problem as one integer model, written straight from the rules, for the engine to be held against."""

from collections import defaultdict

from ortools.sat.python import cp_model

from scheduling.engine import SHIFTS, WEEKDAYS, Duty


class PlainModel:
    def __init__(self, problem, *, compete=True):
        self.problem, self.model, self.takes = problem, cp_model.CpModel(), {}
        self._backs_up, self._offs = defaultdict(list), {}
        self.stays = {employee.code: self.model.new_bool_var("") for employee in problem.employees}
        self.penalty = {employee.code: self._add(employee) for employee in problem.employees}
        self.dissatisfaction = sum(self.penalty.values())
        self.standby = sum(taken for duty, taken in self.takes.items() if duty.station is None)
        staffed = defaultdict(list)
        for duty, taken in self.takes.items():
            staffed[duty.date, duty.station, duty.role, duty.shift].append(taken)
        self.fine = 0
        for key, post in problem.posts.items():
            for date in set(problem.dates) - post.closed if compete else ():
                self.fine += post.fine * self._missing(post.count, staffed[date, *key])
        wanted = defaultdict(int)
        for target in problem.standby_targets:
            for date in [target.date] if target.date else problem.dates:
                wanted[date, target.shift, target.role] += target.count
        self.standby_shortfall = sum(self._missing(count, self._backs_up[key]) for key, count in wanted.items())
        before = {(duty.employee, duty.date): duty for duty in problem.baseline or ()}
        self.changes = sum(
            1 - (self.takes.get(before[key], 0) if key in before else off) for key, off in self._offs.items()
        )

    def _missing(self, count, people):
        missing = self.model.new_int_var(0, count, "")
        self.model.add(sum(people) + missing == count)
        return missing

    def _add(self, employee):
        problem, model, stays = self.problem, self.model, self.stays[employee.code]
        if not problem.fewest_staff or any(pin.shift for pin in employee.pins):
            model.add(stays == 1)
        penalty, shifts_by_day = 0, []
        for date in problem.dates:
            places = [(None, None, shift) for shift in SHIFTS]
            places += [
                key for key, post in problem.posts.items() if key[1] in employee.roles and date not in post.closed
            ]
            on = defaultdict(list)
            for station, role, shift in places:
                if date in employee.leave or shift in employee.barred_shifts:
                    continue
                taken = self.takes[Duty(employee.code, date, shift, station, role)] = model.new_bool_var("")
                on[shift].append(taken)
                rank = problem.unlisted_station_penalty
                if station is None:
                    rank = problem.standby_penalty
                    backs = {role: model.new_bool_var("") for role in employee.roles}
                    model.add(sum(backs.values()) <= taken)
                    for own_role, backing in backs.items():
                        self._backs_up[date, shift, own_role].append(backing)
                elif station in employee.stations:
                    rank = employee.stations.index(station) + 1
                shift_rank = employee.shifts.index(shift) + 1
                penalty += (problem.weights.station * rank + problem.weights.shift * shift_rank) * taken
            off = self._offs[employee.code, date] = model.new_bool_var("")
            shifts_by_day.append([sum(on[shift]) for shift in SHIFTS])
            model.add(off + sum(shifts_by_day[-1]) == stays)
            if date not in employee.leave:
                penalty += problem.weights.off_day * (employee.off_days.index(WEEKDAYS[date.weekday()]) + 1) * off
        for pin in employee.pins:
            duty = Duty(employee.code, pin.date, pin.shift, pin.station, pin.role)
            model.add((self.takes[duty] if pin.shift else self._offs[employee.code, pin.date]) == stays)
        works = [sum(shifts) for shifts in shifts_by_day]
        for week in range(problem.weeks):
            away = len(employee.leave & set(problem.dates[7 * week : 7 * week + 7]))
            model.add(sum(works[7 * week : 7 * week + 7]) == max(0, employee.on_days_in(week) - away) * stays)
        works = [1] * employee.days_worked_before + works + [1] * employee.days_worked_after
        for first in range(len(works) - 5):
            model.add(sum(works[first : first + 6]) <= 5)
        nights = [int(employee.night_before)] + [shifts[2] for shifts in shifts_by_day]
        mornings = [shifts[0] for shifts in shifts_by_day] + [int(employee.morning_after)]
        for night, morning in zip(nights, mornings, strict=True):
            model.add(night + morning <= 1)
        return penalty

    def least(self, *aims):
        """The least of each aim in turn, which is then held. None if the limits so far cannot be met."""
        found = []
        for aim in aims:
            self.model.minimize(aim)
            self.solver = cp_model.CpSolver()
            self.solver.parameters.num_workers, self.solver.parameters.linearization_level = 1, 2
            status = self.solver.solve(self.model)
            if status == cp_model.INFEASIBLE:
                return None
            assert status == cp_model.OPTIMAL
            found.append(self.solver.value(aim))
            self.model.add(aim <= found[-1])
        return tuple(found)

    def worst_regret(self, employees):
        alone = PlainModel(self.problem, compete=False)
        alone.least(alone.standby, alone.dissatisfaction)
        worst = self.model.new_int_var(0, 10**6, "")
        for employee in employees:
            ideal = alone.solver.value(alone.penalty[employee.code])
            self.model.add(worst >= self.penalty[employee.code] - ideal + employee.carried_regret)
            self.model.add(worst >= employee.carried_regret)
        return worst
