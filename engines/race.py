"""Runs engines side by side until one has a proof, and keeps the best of what they find."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from math import inf
from threading import Event

from ..schedules.result import Status
from .contract import Job, Outcome, SolverError

_POLL_SECONDS = 0.05
_PROOFS = (Status.OPTIMAL, Status.INFEASIBLE)


@dataclass(frozen=True, eq=False)
class Entrant:
    engine: Callable[[Job], Outcome]
    delay: float = 0.0  # seconds that it waits, unless all the others have ended
    patience: float = inf  # seconds after which it is stopped, if a rival has a schedule
    optional: bool = False  # the race goes on if it is missing or fails


def race(entrants: Sequence[Entrant], job: Job) -> Outcome:
    """At least one entrant must not be optional."""
    started = time.monotonic()
    stops = {entrant: Event() for entrant in entrants}
    have_schedules: set[Entrant] = set()
    waiting, outcomes = list(entrants), []
    running: dict[Future[Outcome], Entrant] = {}

    def run(entrant: Entrant) -> Outcome:
        def improved(cost: float, engine: str) -> None:
            have_schedules.add(entrant)
            job.improved(cost, engine)

        return entrant.engine(replace(job, stop=stops[entrant], improved=improved))

    with ThreadPoolExecutor(len(entrants)) as pool:
        try:
            while running or waiting:
                elapsed = time.monotonic() - started
                for entrant in tuple(waiting):
                    if entrant.delay <= elapsed or not running:
                        waiting.remove(entrant)
                        running[pool.submit(run, entrant)] = entrant
                for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                    outcomes += _outcome(future, running.pop(future), job)
                settled = any(outcome.status in _PROOFS for outcome in outcomes)
                if settled or (job.over and outcomes):
                    waiting.clear()
                rival_has_one = any(not entrant.optional for entrant in tuple(have_schedules))
                for entrant, stop in stops.items():
                    if settled or job.over or (rival_has_one and elapsed > entrant.patience):
                        stop.set()
        finally:
            for stop in stops.values():
                stop.set()
    return _best(outcomes)


def _outcome(future: Future[Outcome], entrant: Entrant, job: Job) -> list[Outcome]:
    try:
        return [future.result()]
    except SolverError as error:
        if not entrant.optional:
            raise
        job.announce(f"Going on without a prover. {error}")
        return []


def _best(outcomes: Sequence[Outcome]) -> Outcome:
    """A schedule outranks a claim that there is none, since the scorer will check the schedule."""
    found = [each for each in outcomes if each.status in (Status.OPTIMAL, Status.FEASIBLE)]
    if not found:
        return max(outcomes, key=lambda each: (each.status in _PROOFS, each.schedule is not None))
    proven = [each for each in found if each.status is Status.OPTIMAL]
    best = proven[0] if proven else min(found, key=lambda each: each.objective or 0.0)
    bounds = [each.bound for each in outcomes if each.bound is not None]
    return replace(best, bound=max(bounds, default=None))
