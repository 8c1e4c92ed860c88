"""A schedule of each kind, in the indices of its model."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Stray:
    """A shift in a hand-made roster that forms no duty with the person's others that day."""

    person: int
    day: int
    shift: int
    area: int | None


@dataclass(frozen=True, slots=True)
class Roster:
    duties: tuple[tuple[int, ...], ...]  # by person, then by day
    strays: tuple[Stray, ...] = ()


@dataclass(frozen=True, slots=True)
class Placement:
    start: int
    end: int  # without cleaning
    resources: tuple[int, ...]  # engines give one for each need, in order; files, in any order


@dataclass(frozen=True, slots=True)
class Plan:
    placements: tuple[Placement | None, ...]  # by booking; None is left out


@dataclass(frozen=True, slots=True)
class Template:
    times: tuple[float, ...]  # minutes after midnight, in order


Schedule = Roster | Plan | Template
