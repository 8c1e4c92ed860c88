"""The sentences of a bookings file."""

from .common import Duration, FromTable, Limits, Listed, Qualifier
from .values import Node, Value, Word


class Open(Node):
    start: Value
    end: Value
    qualifiers: tuple[Qualifier, ...]


class Resources(Node):
    name: Value
    members: FromTable | Listed
    units: Value | None


class Choose(Node):
    name: Word
    options: Value


class WithAll(Node):
    resources: Value
    cleaning: Duration | None


class WithOne(Node):
    resources: Value
    cleaning: Duration | None


class WithSome(Node):
    amount: Value
    resources: Value
    cleaning: Duration | None


With = WithAll | WithOne | WithSome


class Book(Node):
    name: Value
    times: Value | None
    length: Duration
    needs: tuple[With, ...]


class Space(Node):
    bookings: tuple[Value, ...]
    limits: Limits
    unit: Word


class Distance(Node):
    bookings: Value
    limits: Limits
    unit: Word
    order: Word
    others: Value


class InOrder(Node):
    bookings: Value
    order: Word
    others: Value


class IsOn(Node):
    bookings: Value
    days: Value


class IsBooked(Node):
    bookings: Value


class DueBy(Node):
    bookings: Value
    date: Value


class Starts(Node):
    bookings: Value
    relation: Word
    time: Value


class FinishBy(Node):
    date: Value
