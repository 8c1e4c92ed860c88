"""The sentences of a roster."""

from typing import Any, Self

from .common import Duration, FromTable, Limits, Listed, Qualifier, Source
from .values import Node, Value, Word

Qualifiers = tuple[Qualifier, ...]


class TimedShift(Node):
    name: Value
    start: Value
    end: Value


class UntimedShift(Node):
    name: Value
    length: Duration


class Duties(Node):
    qualifiers: Qualifiers
    duties: tuple[Value, ...]


class Staff(Node):
    members: FromTable | Listed


class Areas(Node):
    members: FromTable | Listed


class History(Node):
    source: Source


class Measure(Node):
    """`Night`, `hours`, or `hours of Night`."""

    head: Value
    shifts: Value | None


class Need(Node):
    limits: Limits
    who: Value | None
    shifts: Value
    qualifiers: Qualifiers


class Works(Node):
    who: Value
    shifts: Value | None
    qualifiers: Qualifiers


class WorksOnly(Works):
    pass


class Workload(Node):
    who: Value
    limits: Limits
    measure: Measure
    qualifiers: Qualifiers


class WholeWeekends(Node):
    who: Value
    qualifiers: Qualifiers


class Balance(Node):
    who: Value
    unit: Word
    left: Value
    right: Value
    qualifiers: Qualifiers


class Company(Node):
    who: Value
    shifts: Value | None
    others: Value
    qualifiers: Qualifiers


class OnlyWith(Company):
    pass


class NeverWith(Company):
    pass


class Nobody(Node):
    word: Word


class Never(Node):
    who: Value | Nobody
    sequence: tuple[Value, ...] | None
    qualifiers: Qualifiers


class Rest(Node):
    who: Value
    limits: Limits
    unit: Word


class DaysOff(Rest):
    qualifiers: Qualifiers


class RestBetween(Rest):
    pass


class Run(Node):
    """`3 Night in a row`, or just `Night`."""

    length: Value | None
    measure: Measure

    @classmethod
    def of(cls, *children: Any) -> Self:
        return cls(None, children[0]) if len(children) == 1 else cls(*children[:2])


class RestAfter(Rest):
    run: Run


class Later(Node):
    length: Duration


class Within(Node):
    length: Duration


class ThenWorks(Node):
    shifts: Value
    when: Later | Within


class ThenRests(Node):
    when: Later | Within


class Whoever(Node):
    shifts: Value | None
    qualifiers: Qualifiers
    sequel: ThenWorks | ThenRests


class Share(Node):
    measure: Measure
    qualifiers: Qualifiers
    who: Value
    by: Value | None
    counting: Value | None
