"""A proof by counting, and the share that each constraint has in it."""

from dataclasses import dataclass

from ...compiler.core.common import Origin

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
