"""Decides whether a hardened model has a schedule: by counting, by search, or by a solver."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from math import inf
from typing import Generic

from ...compiler.core import BookingsModel, RosterModel
from ...compiler.core.bookings import OnDays
from ...compiler.core.roster import OFF
from ...compiler.starts import domains
from ...schedules.result import Status
from ...schedules.scoring import score
from ...schedules.types import Plan, Roster, Schedule
from ...schedules.verdict import Violation
from ..auto import search
from ..contract import Job, Outcome, SolverError
from ..minizinc import runtimes
from ..minizinc.solve import solve
from ..race import Entrant, race
from ..size import bits
from .counting import counting
from .explanation import COUNTING
from .relaxations import M, Plannable

_SMALL_BITS = 1000  # below this, a native Gecode often answers before the search has loaded
_SEARCH_HEAD_START = 0.3  # seconds; most schedules turn up before a solver could start
# Gecode starts at once and settles easy cases. Chuffed learns from its failures. HiGHS sees the
# pigeonhole arguments that neither of them can.
_FIRST_TURN_SECONDS = {"gecode": 1.0, "chuffed": 6.0, "highs": 6.0}
_TURN_GROWTH = 3


@dataclass(frozen=True, slots=True)
class Verdict(Generic[M]):
    status: Status  # never OPTIMAL
    model: M  # with INFEASIBLE: the one that the proof is about
    engine: str | None = None
    schedule: Schedule | None = None  # with UNKNOWN: the nearest, if any

    @property
    def clashes(self) -> bool:
        return self.status is Status.INFEASIBLE

    @property
    def settled(self) -> bool:
        return self.status is not Status.UNKNOWN


class Oracle:
    def __init__(self, job: Job) -> None:
        self.job = replace(job, work=None, improved=lambda cost, engine: None)
        self._provers: list[str] | None = None

    def ask(self, model: M, seconds: float) -> Verdict[M]:
        if self.job.over:
            return Verdict(Status.UNKNOWN, model)
        if counting(model):
            return Verdict(Status.INFEASIBLE, model, COUNTING)
        if not breaches(model, idle(model)):
            return Verdict(Status.FEASIBLE, model, COUNTING, idle(model))
        lean = _lean(model)
        searching, proving = partial(_search, lean), partial(self._prove, lean)
        if bits(model) <= _SMALL_BITS and self._solvers()[:1] == ["gecode"]:
            entrants = [
                Entrant(proving, 0, inf),
                Entrant(searching, _FIRST_TURN_SECONDS["gecode"], None),
            ]
        else:
            entrants = [Entrant(searching, 0, None), Entrant(proving, _SEARCH_HEAD_START, inf)]
        return _checked(model, race(entrants, self._for(seconds)))

    def nearest(self, model: Plannable, seconds: float) -> Schedule | None:
        return None if self.job.over else search(_lean(model), self._for(seconds)).schedule

    def _for(self, seconds: float) -> Job:
        return replace(self.job, deadline=min(self.job.deadline, time.monotonic() + seconds))

    def _prove(self, model: Plannable, job: Job) -> Outcome:
        for solver, seconds in self._turns():
            if job.over:
                break
            turn = replace(job, threads=1, deadline=min(job.deadline, time.monotonic() + seconds))
            try:
                outcome = solve(model, solver, turn, complete=True)
            except SolverError as error:
                self._dismiss(solver, error)
                continue
            if outcome.status is Status.INFEASIBLE:
                self._favour(solver)
            if outcome.status is not Status.UNKNOWN:
                return outcome
        return Outcome(Status.UNKNOWN, "")

    def _turns(self) -> Iterator[tuple[str, float]]:
        for round_ in count():
            if not self._solvers():
                return
            for solver in tuple(self._solvers()):
                if solver in self._solvers():
                    yield solver, _FIRST_TURN_SECONDS[solver] * _TURN_GROWTH**round_

    def _solvers(self) -> list[str]:
        if self._provers is None:
            native = runtimes.find("gecode").route is runtimes.Route.NATIVE
            self._provers = [name for name in _FIRST_TURN_SECONDS if native or name != "gecode"]
        return self._provers

    def _favour(self, solver: str) -> None:
        """The next question is much like the last, so the same solver is asked first."""
        self._solvers().sort(key=lambda name: name != solver)

    def _dismiss(self, solver: str, error: SolverError) -> None:
        """A runtime that cannot be fetched takes all of its solvers with it."""
        self.job.announce(f"Going on without {solver}. {error}")
        self._provers = [n for n in self._solvers() if n != solver and runtimes.ready(n)]


def breaches(model: Plannable, schedule: Schedule) -> list[Violation]:
    return [violation for violation in score(model, schedule).violations if violation.hard]


def idle(model: Plannable) -> Schedule:
    """Nobody works, and nothing is booked."""
    if isinstance(model, RosterModel):
        return Roster(((OFF,) * model.period.length,) * len(model.people))
    return Plan((None,) * len(model.bookings))


def _lean(model: Plannable) -> Plannable:
    """Leaving out a booking that need not take place can only help, so engines may skip it."""
    if not isinstance(model, BookingsModel):
        return model
    bookings = enumerate(zip(model.bookings, domains(model).mandatory, strict=True))
    skipped = (OnDays(its.origin, at, frozenset()) for at, (its, must) in bookings if not must)
    return replace(model, constraints=(*model.constraints, *skipped))


def _search(model: Plannable, job: Job) -> Outcome:
    """With nothing priced, any valid schedule ends the race."""
    outcome = search(model, replace(job, threads=1))
    return replace(outcome, status=Status.OPTIMAL) if outcome.status is Status.FEASIBLE else outcome


def _checked(model: M, outcome: Outcome) -> Verdict[M]:
    """The scorer, not the engine, says whether a schedule is valid."""
    if outcome.status is Status.INFEASIBLE:
        return Verdict(Status.INFEASIBLE, model, outcome.engine)
    if outcome.schedule is None:
        return Verdict(Status.UNKNOWN, model)
    status = Status.UNKNOWN if breaches(model, outcome.schedule) else Status.FEASIBLE
    return Verdict(status, model, outcome.engine, outcome.schedule)
