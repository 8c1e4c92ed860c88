"""The search for rosters: annealing, and dives through blends of planned rows, on every thread."""

from concurrent.futures import FIRST_EXCEPTION, wait
from dataclasses import replace
from functools import partial

import numpy as np

from ...compiler.core.roster import RosterModel
from ...schedules.result import Status
from ...schedules.types import Roster
from ..compilation import POLL_SECONDS, SecondCompiler, announcing, in_background, on_compiling
from ..contract import Job, Outcome
from .annealing import Annealer
from .board import ENGINE, Board
from .preparation import Preparation
from .worker import Worker

_DRIFT = 1e-9  # of a cost that is summed in floating point


def solve(model: RosterModel, job: Job) -> Outcome:
    board = Board(replace(job, threads=max(1, job.threads)))
    compiler = SecondCompiler(f"{__package__}.warm_up")
    with announcing(job):
        running = in_background(partial(_search, model, board, compiler))
        try:
            while not (wait([running], POLL_SECONDS).done or job.over):
                pass
        finally:
            board.close()
            compiler.stop()
    if running.done():
        running.result()
    return _outcome(board)


def _search(model: RosterModel, board: Board, compiler: SecondCompiler) -> None:
    with on_compiling(compiler.start):
        prepared = Preparation(model, compiler.wait)
        Annealer(prepared.ward, prepared.scales, np.random.default_rng(0)).load_kernels()
    board.open(prepared.unit, prepared.grain)
    workers = [Worker(thread, prepared, board) for thread in range(board.job.threads)]
    running = {in_background(worker.run) for worker in workers}
    while running and not board.over:
        ended, running = wait(running, POLL_SECONDS, FIRST_EXCEPTION)
        for future in ended:
            future.result()


def _outcome(board: Board) -> Outcome:
    best, bound = board.best, board.bound * board.unit
    if best is None:
        return Outcome(Status.UNKNOWN, ENGINE)
    roster = Roster(tuple(map(tuple, best.grid.tolist())))
    if best.broken:
        return Outcome(Status.UNKNOWN, ENGINE, roster)
    cost = best.cost * float(board.unit)
    status = Status.OPTIMAL if board.proven else Status.FEASIBLE
    return Outcome(status, ENGINE, roster, cost, _DRIFT * cost, bound or None)
