"""Meister's problem of physicians in several areas, in CP-SAT."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from wardplan.formats.importers.hcpa import Instance, Physician

HOURS = {"Morning": 6, "Afternoon": 6, "Night": 12}
NIGHT = ("Night",)
WORKING_DAY_DUTIES = (("Morning",), ("Afternoon",), NIGHT)
NON_WORKING_DAY_DUTIES = (("Morning", "Afternoon"), NIGHT)
SATURDAY = 5

CONTRACT_COST, NON_WORKING_COST, BALANCE_COST = 20, 15, 15  # an hour
HALF_WEEKEND_COST, EXTRA_WEEKEND_COST, EXTRA_NIGHT_COST = 30, 30, 15
MOST_WEEKENDS, MOST_NIGHTS = 2, 3


@dataclass(frozen=True)
class Duty:
    shifts: tuple[str, ...]
    area: str
    taken: IntVar

    @property
    def hours(self) -> LinearExpr:
        return sum(HOURS[shift] for shift in self.shifts) * self.taken


class Hcpa:
    header = ("person", "date", "shift", "area")

    def __init__(self, instance: Instance) -> None:
        self.model = CpModel()
        self._instance = instance
        length = (instance.last - instance.first).days + 1
        self._days = [instance.first + timedelta(day) for day in range(length)]
        self._non_working = [
            day for day in self._days if day.weekday() >= SATURDAY or day in instance.holidays
        ]
        self._costs: list[LinearExpr] = []
        self._duties = self._duty_variables()
        for physician in instance.physicians:
            works = self._one_duty_a_day(physician.name)
            self._nights(physician.name)
            self._hours(physician)
            self._weekends(works)
        self._demand()
        self._wishes()
        self.model.minimize(LinearExpr.sum(self._costs))

    def roster(self, solver: CpSolver) -> list[tuple[object, ...]]:
        return [
            (person, day, shift, duty.area)
            for (person, day), duties in self._duties.items()
            for duty in duties
            if solver.boolean_value(duty.taken)
            for shift in duty.shifts
        ]

    def _duty_variables(self) -> dict[tuple[str, date], list[Duty]]:
        """By person and day. A duty that cannot be taken has no variable."""
        absent = set(self._instance.tables["absences.csv"])

        def options(day: date) -> tuple[tuple[str, ...], ...]:
            return NON_WORKING_DAY_DUTIES if day in self._non_working else WORKING_DAY_DUTIES

        return {
            (physician.name, day): [
                Duty(shifts, area, self.model.new_bool_var(""))
                for shifts in options(day)
                if not any((physician.name, day, shift) in absent for shift in shifts)
                for area in physician.areas
            ]
            for physician in self._instance.physicians
            for day in self._days
        }

    def _one_duty_a_day(self, person: str) -> dict[date, IntVar]:
        works = {day: self.model.new_bool_var("") for day in self._days}
        for day in self._days:
            self.model.add_exactly_one([~works[day], *(d.taken for d in self._duties[person, day])])
        return works

    def _nights(self, person: str) -> None:
        nights = {
            day: [duty.taken for duty in self._duties[person, day] if duty.shifts == NIGHT]
            for day in self._days
        }
        for day, next_day in pairwise(self._days):
            by_day = [duty.taken for duty in self._duties[person, next_day] if duty.shifts != NIGHT]
            self.model.add_at_most_one(nights[day] + by_day)
        for first in range(len(self._days) - MOST_NIGHTS):
            run = [x for day in self._days[first : first + MOST_NIGHTS + 1] for x in nights[day]]
            self._charge_excess(LinearExpr.sum(run) - MOST_NIGHTS, 1, EXTRA_NIGHT_COST)

    def _hours(self, physician: Physician) -> None:
        def hours(days: list[date], night_sign: int = 1) -> LinearExpr:
            duties = (duty for day in days for duty in self._duties[physician.name, day])
            return LinearExpr.sum(
                [d.hours * (night_sign if d.shifts == NIGHT else 1) for d in duties]
            )

        most = max(physician.hours, physician.non_working_hours, HOURS["Night"] * len(self._days))
        for difference, cost in (
            (hours(self._days) - physician.hours, CONTRACT_COST),
            (hours(self._non_working) - physician.non_working_hours, NON_WORKING_COST),
            (hours(self._non_working, night_sign=-1), BALANCE_COST),
        ):
            self._charge_distance(difference, most, cost)

    def _weekends(self, works: dict[date, IntVar]) -> None:
        weekends = defaultdict(list)
        for day in self._days:
            if day.weekday() >= SATURDAY:
                weekends[day.isocalendar()[:2]].append(works[day])
        worked = [self.model.new_bool_var("") for _ in weekends]
        for days, weekend in zip(weekends.values(), worked, strict=True):
            self.model.add_max_equality(weekend, days)
            if len(days) == 2:
                self._costs.append(HALF_WEEKEND_COST * (2 * weekend - days[0] - days[1]))
        self._charge_excess(LinearExpr.sum(worked) - MOST_WEEKENDS, len(worked), EXTRA_WEEKEND_COST)

    def _demand(self) -> None:
        present = defaultdict(list)
        for (_, day), duties in self._duties.items():
            for duty in duties:
                for shift in duty.shifts:
                    present[day, shift, duty.area].append(duty.taken)
        for day, shift, area, least, most in self._instance.tables["demand.csv"]:
            self.model.add_linear_constraint(LinearExpr.sum(present[day, shift, area]), least, most)

    def _wishes(self) -> None:
        tables = self._instance.tables
        for person, day, shift, area in tables["fixed.csv"]:
            duties = self._duties[person, day]
            self.model.add_bool_or(
                [d.taken for d in duties if shift in d.shifts and d.area == area]
            )
        for person, area, weight in tables["avoid-areas.csv"]:
            duties = [d for day in self._days for d in self._duties[person, day] if d.area == area]
            self._costs += [weight * len(duty.shifts) * duty.taken for duty in duties]
        for person, day, shift, weight in tables["avoid-shifts.csv"]:
            self._costs += [
                weight * d.taken for d in self._duties[person, day] if shift in d.shifts
            ]

    def _charge_excess(self, value: LinearExpr, most: int, cost: int) -> None:
        excess = self.model.new_int_var(0, most, "")
        self.model.add(value <= excess)
        self._costs.append(cost * excess)

    def _charge_distance(self, value: LinearExpr, most: int, cost: int) -> None:
        under, over = (self.model.new_int_var(0, most, "") for _ in range(2))
        self.model.add(value + under - over == 0)
        self._costs.append(cost * (under + over))
