"""`--solver auto`: MiniZinc proves what can be proven, and the search takes on the rest."""

from functools import partial

from ..compiler.core import BookingsModel, RosterModel
from .contract import Job, Outcome
from .race import Entrant, race
from .size import bits

Dated = RosterModel | BookingsModel

_TINY_BITS = 120  # a prover is nearly always through before the search has loaded
_SMALL_BITS = 1500  # a prover may well be through within the time
_HEAD_START = 4.0  # seconds, for provers on a tiny problem
_PROVER_SHARE = 0.2  # of the time: a prover then leaves the cores to a search that has a schedule


def solve(model: Dated, job: Job) -> Outcome:
    size = bits(model)
    searching = partial(search, model)
    if job.work is not None or size > _SMALL_BITS:
        return searching(job)  # a race could end differently each time
    tiny = size <= _TINY_BITS
    head_start = min(_HEAD_START, job.remaining / 4) if tiny else 0.0
    provers = [
        Entrant(partial(_prove, model, name), patience=_PROVER_SHARE * job.remaining, optional=True)
        for name in _provers(tiny)
    ]
    return race([*provers, Entrant(searching, delay=head_start)], job)


def search(model: Dated, job: Job) -> Outcome:
    # Importing either loads Numba, which a proof or another solver can do without.
    if isinstance(model, RosterModel):
        from .roster_search.search import solve as search_roster

        return search_roster(model, job)
    from .booking_search.search import solve as search_plan

    return search_plan(model, job)


def _provers(tiny: bool) -> list[str]:
    """Chuffed proves far more than Gecode, but a native Gecode starts sooner."""
    from .minizinc.runtimes import Route, find

    has_native_gecode = find("gecode").route is Route.NATIVE
    return ["gecode", "chuffed"] if tiny and has_native_gecode else ["chuffed"]


def _prove(model: Dated, solver: str, job: Job) -> Outcome:
    from .minizinc.solve import solve

    return solve(model, solver, job)
