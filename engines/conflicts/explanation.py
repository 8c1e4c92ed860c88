"""The answer to "why is there no schedule?"."""

from dataclasses import dataclass

from ...compiler.core.common import Origin, Rule
from ...dsl.diagnostics import TablePlace
from ...schedules.result import Status
from ...schedules.types import Schedule

COUNTING = "counting"


@dataclass(frozen=True, slots=True)
class Part:
    """The share that one constraint has in a clash."""

    origin: Origin
    people: frozenset[int] = frozenset()  # in a plan: resources
    days: frozenset[int] = frozenset()
    bookings: frozenset[int] = frozenset()


@dataclass(frozen=True, slots=True)
class Shortage:
    """A proof by counting that there is no valid schedule."""

    reason: str  # such as "Tuesday 9 March needs 5 people; 4 are available."
    parts: tuple[Part, ...]


@dataclass(frozen=True, slots=True)
class Clash:
    """One of the clashing rules, narrowed to where it matters."""

    rule: Rule
    scope: str  # such as "For Ana on Tuesday 9 March (leave.csv, row 4)."; empty if it is all of it
    people: tuple[int, ...] = ()  # in a plan: resources
    days: tuple[int, ...] = ()
    bookings: tuple[int, ...] = ()
    rows: tuple[TablePlace, ...] = ()


@dataclass(frozen=True, slots=True)
class Explanation:
    """INFEASIBLE has a proof, and `clashes`. FEASIBLE has a valid `schedule`, whatever its cost.

    UNKNOWN has neither, but `schedule` is then the nearest invalid one, if any was found.
    """

    status: Status
    engine: str | None = None  # "counting", or the engine that gave the proof or the schedule
    clashes: tuple[Clash, ...] = ()  # in file order
    reasons: tuple[str, ...] = ()  # whole sentences, from counting
    irreducible: bool = False  # a schedule was found for the set less each one of its rules
    schedule: Schedule | None = None
