"""The shift scheduling problem of Curtois and Qu, plain or with fair hours, in CP-SAT."""

from collections import defaultdict
from datetime import timedelta

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from wardplan.formats.importers.curtois import FIRST_DAY, Contract, Instance

FAIR_COST_A_MINUTE = 100
SATURDAY = 5


class Curtois:
    header = ("person", "date", "shift")

    def __init__(self, instance: Instance, fair: bool) -> None:
        self.model = CpModel()
        self._instance = instance
        self._days = range(instance.days)
        self._costs: list[LinearExpr | int] = []
        self._takes = self._shift_variables()
        for contract in instance.contracts:
            rests = self._one_shift_a_day(contract.person)
            self._successions(contract.person)
            self._minutes(contract, fair)
            self._runs(contract, rests)
            self._weekends(contract, rests)
        self._caps()
        self._requests()
        self._cover()
        self.model.minimize(LinearExpr.sum(self._costs))

    def roster(self, solver: CpSolver) -> list[tuple[object, ...]]:
        return [
            (person, FIRST_DAY + timedelta(day), shift)
            for (person, day), shifts in self._takes.items()
            for shift, taken in shifts.items()
            if solver.boolean_value(taken)
        ]

    def _shift_variables(self) -> dict[tuple[str, int], dict[str, IntVar]]:
        """By person and day, then by shift. A shift that cannot be taken has no variable."""
        off = {(day_off.person, day_off.day) for day_off in self._instance.days_off}
        barred = {(cap.person, cap.shift) for cap in self._instance.caps if not cap.most}
        return {
            (person, day): {
                shift.id: self.model.new_bool_var("")
                for shift in self._instance.shifts
                if (person, day) not in off and (person, shift.id) not in barred
            }
            for person in (contract.person for contract in self._instance.contracts)
            for day in self._days
        }

    def _one_shift_a_day(self, person: str) -> list[IntVar]:
        rests = [self.model.new_bool_var("") for _ in self._days]
        for day in self._days:
            self.model.add_exactly_one([rests[day], *self._takes[person, day].values()])
        return rests

    def _successions(self, person: str) -> None:
        shifts_barring = defaultdict(set)
        for shift in self._instance.shifts:
            if shift.not_followed_by:
                shifts_barring[frozenset(shift.not_followed_by)].add(shift.id)
        for day in self._days[1:]:
            for barred, shifts in shifts_barring.items():
                before = [x for s, x in self._takes[person, day - 1].items() if s in shifts]
                after = [x for s, x in self._takes[person, day].items() if s in barred]
                self.model.add_at_most_one(before + after)

    def _minutes(self, contract: Contract, fair: bool) -> None:
        lengths = {shift.id: shift.minutes for shift in self._instance.shifts}
        shifts = [item for day in self._days for item in self._takes[contract.person, day].items()]
        minutes = LinearExpr.weighted_sum([x for _, x in shifts], [lengths[s] for s, _ in shifts])
        if not fair:
            self.model.add_linear_constraint(minutes, contract.min_minutes, contract.max_minutes)
            return
        # In half minutes, since the target is the mean of the two bounds.
        target = contract.min_minutes + contract.max_minutes
        most = target + 2 * len(self._days) * max(lengths.values())
        under, over = (self.model.new_int_var(0, most, "") for _ in range(2))
        self.model.add(2 * minutes + under - over == target)
        self._costs.append(FAIR_COST_A_MINUTE // 2 * (under + over))

    def _runs(self, contract: Contract, rests: list[IntVar]) -> None:
        for first in range(len(rests) - contract.max_run):
            self.model.add_bool_or(rests[first : first + contract.max_run + 1])
        works = [~rest for rest in rests]
        for days, shortest in ((works, contract.min_run), (rests, contract.min_rest)):
            # A run that starts after the first day goes on for `shortest` days, or to the end.
            for first in self._days[1:]:
                for later in days[first + 1 : first + shortest]:
                    self.model.add_bool_or([days[first - 1], ~days[first], later])

    def _weekends(self, contract: Contract, rests: list[IntVar]) -> None:
        worked = []
        for saturday in self._days[SATURDAY::7]:
            worked.append(self.model.new_bool_var(""))
            for rest in rests[saturday : saturday + 2]:
                self.model.add_bool_or([rest, worked[-1]])
        self.model.add(LinearExpr.sum(worked) <= contract.max_weekends)

    def _caps(self) -> None:
        for cap in self._instance.caps:
            if 0 < cap.most < len(self._days):
                taken = [self._takes[cap.person, day].get(cap.shift, 0) for day in self._days]
                self.model.add(LinearExpr.sum(taken) <= cap.most)

    def _requests(self) -> None:
        for wish in self._instance.on_requests:
            taken = self._takes[wish.person, wish.day].get(wish.shift, 0)
            self._costs.append(wish.weight * (1 - taken))
        for wish in self._instance.off_requests:
            self._costs.append(wish.weight * self._takes[wish.person, wish.day].get(wish.shift, 0))

    def _cover(self) -> None:
        people = [contract.person for contract in self._instance.contracts]
        for cover in self._instance.cover:
            present = [self._takes[person, cover.day].get(cover.shift, 0) for person in people]
            under = self.model.new_int_var(0, cover.people, "")
            over = self.model.new_int_var(0, len(people), "")
            self.model.add(LinearExpr.sum(present) + under - over == cover.people)
            self._costs.append(cover.under * under + cover.over * over)
