"""Runs a search's set-up in the background, since compiling cannot be interrupted."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Thread
from typing import Any, TypeVar

from numba.core import event

from .contract import Job

_Result = TypeVar("_Result")
POLL_SECONDS = 0.01
_NOTICE = "Compiling the search for this computer. It takes about half a minute, this once."


def in_background(task: Callable[[], _Result]) -> Future[_Result]:
    """Start a task in a thread that the program does not wait for when it ends."""
    future: Future[_Result] = Future()

    def run() -> None:
        try:
            future.set_result(task())
        except BaseException as error:
            future.set_exception(error)

    Thread(target=run, daemon=True).start()
    return future


def compiled(warm_up: Callable[[], object], job: Job) -> bool:
    """Call every kernel through `warm_up`, and say whether that ended before the job did."""
    with announcing(job):
        future = in_background(warm_up)
        while not wait([future], POLL_SECONDS).done:
            if job.over:
                return False
    future.result()
    return True


def announcing(job: Job) -> Any:
    """A context in which the job is told, once, if a kernel is not in the cache."""
    return event.install_listener("numba:compile", _Announcer(job))


class _Announcer(event.Listener):  # type: ignore[misc]
    def __init__(self, job: Job) -> None:
        self._job: Job | None = job

    def on_start(self, _: object) -> None:
        job, self._job = self._job, None
        if job is not None:
            job.announce(_NOTICE)

    def on_end(self, _: object) -> None:
        pass
