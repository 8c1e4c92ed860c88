"""Instances in the text format of Curtois and Qu's shift scheduling benchmark."""

from dataclasses import astuple, dataclass, fields
from datetime import date, timedelta
from typing import Any

from ...dsl import limits
from ...dsl.diagnostics import Span, mistake, suggestion
from .blocks import Project, Record, records, rule_file, table

FIRST_DAY = date(2024, 1, 1)  # the instances start on a Monday

_SECTIONS = (
    *("HORIZON", "SHIFTS", "STAFF", "DAYS_OFF"),
    *("SHIFT_ON_REQUESTS", "SHIFT_OFF_REQUESTS", "COVER"),
)


@dataclass(frozen=True)
class Shift:
    id: str
    minutes: int
    not_followed_by: tuple[str, ...]


@dataclass(frozen=True)
class Contract:
    person: str
    max_minutes: int
    min_minutes: int
    max_run: int
    min_run: int
    min_rest: int
    max_weekends: int


@dataclass(frozen=True)
class Cap:
    person: str
    shift: str
    most: int


@dataclass(frozen=True)
class DayOff:
    person: str
    day: int


@dataclass(frozen=True)
class Request:
    person: str
    day: int
    shift: str
    weight: int


@dataclass(frozen=True)
class Cover:
    day: int
    shift: str
    people: int
    under: int
    over: int


@dataclass(frozen=True)
class Instance:
    days: int
    shifts: list[Shift]
    contracts: list[Contract]
    caps: list[Cap]
    days_off: list[DayOff]
    on_requests: list[Request]
    off_requests: list[Request]
    cover: list[Cover]


def parse(text: str, file: str) -> Instance:
    sections = _sections(text, file)
    horizon = sections["HORIZON"][0]
    days = horizon.whole(horizon.take("the number of days")[0], 1, limits.PERIOD_DAYS)
    reader = _Reader(days, sections["SHIFTS"], sections["STAFF"])
    return Instance(
        days,
        [reader.shift(line) for line in sections["SHIFTS"]],
        [reader.contract(line) for line in sections["STAFF"]],
        [cap for line in sections["STAFF"] for cap in reader.caps(line)],
        [day for line in sections["DAYS_OFF"] for day in reader.days_off(line)],
        [reader.request(line) for line in sections["SHIFT_ON_REQUESTS"]],
        [reader.request(line) for line in sections["SHIFT_OFF_REQUESTS"]],
        [reader.cover(line) for line in sections["COVER"]],
    )


def project(instance: Instance, fair: str | None = None) -> Project:
    """`fair` is "linear" or "squared": a priced target of minutes in place of their bounds."""
    tables = {
        "shifts.csv": (Shift, instance.shifts),
        "staff.csv": (Contract, instance.contracts),
        "caps.csv": (Cap, [cap for cap in instance.caps if cap.most < instance.days]),
        "days-off.csv": (DayOff, instance.days_off),
        "on-requests.csv": (Request, instance.on_requests),
        "off-requests.csv": (Request, instance.off_requests),
        "cover.csv": (Cover, instance.cover),
    }
    files = {name: _table(kind, rows) for name, (kind, rows) in tables.items() if rows}
    rules = rule_file(
        "curtois.rules.j2",
        first=FIRST_DAY,
        last=FIRST_DAY + timedelta(instance.days - 1),
        fair=fair,
        tables=files,
        successions=any(shift.not_followed_by for shift in instance.shifts),
    )
    return {"main.rules": rules, **files}


def _table(kind: type, rows: Any) -> str:
    names = [field.name for field in fields(kind)]

    def cell(name: str, value: Any) -> object:
        if name == "day":
            return FIRST_DAY + timedelta(value)
        return "|".join(value) if isinstance(value, tuple) else value

    header = ["date" if name == "day" else name for name in names]
    return table(header, ([*map(cell, names, astuple(row))] for row in rows))


def _sections(text: str, file: str) -> dict[str, list[Record]]:
    sections: dict[str, list[Record]] = {name: [] for name in _SECTIONS}
    current = None
    for line in records(text, file, ","):
        if line.fields[0].upper().startswith("SECTION_"):
            name = line.fields[0].upper().removeprefix("SECTION_")
            if name not in sections:
                raise line.mistake(f"There is no section {name}.", suggestion(name, sections))
            current = sections[name]
        elif current is None:
            hint = "An instance of this benchmark starts with SECTION_HORIZON."
            raise line.mistake("This line comes before any section.", hint)
        else:
            current.append(line)
    for name in _SECTIONS[:3]:
        if not sections[name]:
            hint = "Is the file whole, and an instance of this benchmark?"
            raise mistake(Span(file, 1), f"SECTION_{name} is missing or empty.", hint)
    return sections


class _Reader:
    def __init__(self, days: int, shifts: list[Record], staff: list[Record]) -> None:
        self._last_day = days - 1
        self._shifts = {line.fields[0]: line.fields[0] for line in shifts}
        self._people = {line.fields[0]: line.fields[0] for line in staff}

    def shift(self, line: Record) -> Shift:
        name, minutes, barred = line.take("shift", "minutes", "shifts that cannot follow")
        following = (self._shift(line, other) for other in barred.split("|") if other)
        return Shift(name, line.whole(minutes, 1), tuple(following))

    def contract(self, line: Record) -> Contract:
        names = [field.name.replace("_", " ") for field in fields(Contract)]
        person, _, *numbers = line.take(names[0], "caps on shifts", *names[1:])
        return Contract(person, *map(line.whole, numbers))

    def caps(self, line: Record) -> list[Cap]:
        pairs = (cap.partition("=") for cap in line.fields[1].split("|") if cap)
        return [Cap(line.fields[0], self._shift(line, s), line.whole(n)) for s, _, n in pairs]

    def days_off(self, line: Record) -> list[DayOff]:
        person = line.known(line.fields[0], self._people, "person")
        return [DayOff(person, self._day(line, day)) for day in line.fields[1:] if day]

    def request(self, line: Record) -> Request:
        person, day, shift, weight = line.take("person", "day", "shift", "weight")
        person = line.known(person, self._people, "person")
        return Request(person, self._day(line, day), self._shift(line, shift), line.whole(weight))

    def cover(self, line: Record) -> Cover:
        day, shift, *numbers = line.take("day", "shift", "people", "cost under", "cost over")
        return Cover(self._day(line, day), self._shift(line, shift), *map(line.whole, numbers))

    def _shift(self, line: Record, name: str) -> str:
        return line.known(name.strip(), self._shifts, "shift")

    def _day(self, line: Record, text: str) -> int:
        return line.whole(text, 0, self._last_day)
