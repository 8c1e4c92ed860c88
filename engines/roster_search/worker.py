"""One thread's plan of campaign. Its generators yield the effort spent, every few milliseconds."""

import os
from collections.abc import Generator, Iterator
from concurrent.futures import wait
from itertools import count

import numpy as np

from ..kernel import Array
from .annealing import Annealer, Found
from .board import Board, Clock
from .diving import Diver
from .neighbourhoods import Neighbourhood, Portfolio, neighbourhoods
from .preparation import Preparation

T = lambda n, v: float(os.environ.get(n, v))


def log(*a):
    if T("V", 0):
        print(*a, flush=True)


# Annealing times, in seconds for each cell and as the largest share of the whole budget.
_BRIEF = (1e-4, 0.02)
_POLISH = (3e-3, 0.15)
_THOROUGH = (1.5e-2, 0.72)
_HOT, _WARM, _MILD, _COOL = 0.0, 0.3, 0.5, 0.7  # places on the ladder of temperatures
_TRIAL = 0.06  # of the budget: by then the blend must cost less than the annealed roster
_ROOT = 0.2  # of the budget, for the relaxation of the whole roster
_DIVE = 0.45  # of the budget, after which the first dive hurries
_FEWEST_SWEEPS = 20  # that must fit in that time for it to be worth starting


class Worker:
    def __init__(self, thread: int, prepared: Preparation, board: Board) -> None:
        self.thread, self.prepared, self.board = thread, prepared, board
        self.scales = prepared.scales
        self.random = np.random.default_rng([board.job.seed % 2**64, thread])
        self.clock = Clock(board)
        self.annealer = Annealer(prepared.ward, self.scales, self.random)
        self.best = self.annealer.appraise(self.annealer.draft.grid)
        self._relaxation: tuple[Array, Array] | None = None  # each cell's heaviest duty and share
        self._offer(self.best)

    def run(self) -> None:
        for effort in self._campaign():
            if not self.clock.spend(effort):
                return

    def _campaign(self) -> Iterator[float]:
        yield from self._anneal(self.best, _BRIEF, _HOT)
        log(self.thread, "open", round(self.clock.now, 2), self.best.rank)
        parts = self.prepared.parts()
        # While the planner compiles, one thread anneals and leaves it the other cores.
        while self.board.job.work is None and self.thread == 0 and not parts.done():
            yield from self._anneal(self.best, _BRIEF, _WARM)
        while not wait([parts], 0.05).done:
            yield 0.0
        ready = parts.result()
        diver = Diver(ready, self.random) if ready else None
        diving_leads = diver is not None and (yield from self._first_dive(diver))
        log(self.thread, "diving leads", diving_leads)
        people, days = self.best.grid.shape
        shapes = neighbourhoods(people, days, self._relaxation is not None) if diver else []
        portfolio = Portfolio[Neighbourhood | float]([*shapes, _WARM, _COOL])
        for turn in count(self.thread):
            began = self.clock.now
            if not diving_leads:
                # Some wards are won while hot and others while cool, so the threads try both.
                yield from self._anneal(self.best, _THOROUGH, _MILD if turn % 2 else _HOT)
                log(self.thread, "long", round(self.clock.now, 2), self.best.rank)
                self._catch_up()
                yield from self._anneal(self.best, _POLISH, _COOL)
                log(self.thread, "longp", round(self.clock.now, 2), self.best.rank)
            until = np.inf if diving_leads else self.clock.now + (self.clock.now - began) / 2
            while self.clock.now <= until:
                yield from self._try_tactic(portfolio, diver)

    def _catch_up(self) -> None:
        shared = self.board.best
        if shared is not None and shared.rank < self.best.rank:
            self.best = self.annealer.appraise(shared.grid)

    def _offer(self, found: Found) -> None:
        """An equal roster is taken too, so that the search drifts across plateaus."""
        if found.rank <= self.best.rank:
            self.best = found
            self.board.post(self.thread, found._replace(broken=found.broken + self.prepared.doomed))

    def _anneal(
        self, start: Found, length: tuple[float, float], rung: float
    ) -> Generator[float, None, Found]:
        """Cool from a place on the ladder to its end."""
        seconds = min(length[0] * start.grid.size, length[1] * self.clock.budget)
        seconds = max(min(seconds, 0.97 * self.clock.left), 0.01)
        self.annealer.start(start)
        began, offered = self.clock.now, start
        while (share := (self.clock.now - began) / seconds) < 1:
            effort = self.annealer.run(self.scales.temperature(rung + share * (1 - rung)))
            if self.annealer.best is not offered:
                self._offer(offered := self.annealer.best)
            yield effort
        return self.annealer.best

    def _first_dive(self, diver: Diver) -> Generator[float, None, bool]:
        """Plan the whole roster afresh, and say whether that does better than annealing."""
        annealed, began = self.best, self.clock.now
        yield from diver.open(annealed.grid, np.ones(annealed.grid.shape, np.bool_), seeded=False)
        self._offer(self.annealer.appraise(diver.heaviest()))
        log(self.thread, "greedy", round(self.clock.now, 2), self.best.rank, diver.complete)
        if (self.clock.now - began) * T("FEW", 20) < _ROOT * self.clock.budget:
            if not (yield from self._relax(diver, annealed, began)):
                return False
            yield from diver.descend(
                np.inf, lambda: self.clock.now > began + _DIVE * self.clock.budget
            )
        dived = self.annealer.appraise(diver.heaviest())
        self._offer(dived)
        log(self.thread, "dive", round(self.clock.now, 2), dived.rank)
        polished = yield from self._anneal(dived, _BRIEF, _COOL)
        log(self.thread, "polish", round(self.clock.now, 2), polished.rank)
        return polished.rank < annealed.rank and not dived.broken

    def _relax(self, diver: Diver, rival: Found, began: float) -> Generator[float, None, bool]:
        """Solve the relaxation and post its bound, unless it falls behind a rival roster."""
        for sweeps in range(300):
            gain = yield from diver.improve()
            value, cost = diver.value()
            spent = (self.clock.now - began) / self.clock.budget
            if spent > _TRIAL and cost > rival.cost:
                return False
            if spent > _ROOT or max(gain, cost - value) < 0.3 * self.scales.least:
                break
        bound = yield from diver.bound()
        if diver.complete and not self.prepared.doomed:
            self.board.post(self.thread, bound)
        log(self.thread, "root", round(self.clock.now, 2), sweeps, bound, value, cost, gain)
        diver.keep_prices()
        diver.survey()
        self._relaxation = diver.duties.copy(), diver.shares.copy()
        return True

    def _try_tactic(
        self, portfolio: Portfolio[Neighbourhood | float], diver: Diver | None
    ) -> Iterator[float]:
        self._catch_up()
        tactic, began, before = portfolio.choose(), self.clock.now, self.best
        r = "sa"
        if not isinstance(tactic, Neighbourhood):
            yield from self._anneal(before, _BRIEF, tactic)
        elif diver is not None:
            duties, shares = self._relaxation or (before.grid, np.ones(before.grid.shape))
            agreement = np.where(duties == before.grid, shares, 0)
            r = yield from self._dive(diver, tactic.cells(self.random, agreement))
        mended = (before.broken - self.best.broken) * self.scales.penalty
        gain = max(0.0, mended + before.cost - self.best.cost)
        portfolio.record(tactic, gain, self.clock.now - began)
        name = f"{tactic.shape.name}{tactic.size}" if r != "sa" else tactic
        s = STATS.setdefault(name, {"t": 0, "gain": 0})
        s["t"] = round(s["t"] + self.clock.now - began, 3)
        s["gain"] += gain
        s[r] = s.get(r, 0) + 1
        if gain and T("V", 0) > 1:
            log(self.thread, round(self.clock.now, 2), name, self.best.rank)

    def _dive(self, diver: Diver, free: Array) -> Iterator[float]:
        """Plan some cells of the best roster again."""
        least = self.scales.least
        yield from diver.open(self.best.grid, free, seeded=True)
        cutoff = np.inf if self.best.broken else diver.value()[1] + T("CUT", 0.5) * least
        for _ in range(int(T("SIT", 25))):
            gain = yield from diver.improve()
            value, cost = diver.value()
            if max(gain, cost - value) < max(
                0.3 * least, T("REL", 0.1) * min(cutoff - value, value)
            ):
                break
        if self._relaxation is None and diver.complete:
            diver.keep_prices()
        if (yield from diver.descend(cutoff, lambda: self.clock.left < self.clock.budget / 50)):
            found = self.annealer.appraise(diver.heaviest())
            r = (
                "win"
                if found.rank < self.best.rank
                else "tie"
                if found.rank == self.best.rank
                else "worse"
            )
            self._offer(found)
            return r
        return "cut"


STATS = {}
