"""Instances of the physician rostering problem of the Hospital de Clínicas de Porto Alegre."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date

from ...dsl.diagnostics import Span, mistake, suggestion
from .blocks import Project, Record, records, rule_file, table

SHIFTS = {"1": "Morning", "2": "Afternoon", "3": "Night"}

Rows = list[tuple[object, ...]]

# Each block that becomes a table: its file, and its columns.
_TABLES = {
    "FIXED ASSIGNMENTS": ("fixed.csv", ("person", "date", "shift", "area")),
    "LOCKS": ("absences.csv", ("person", "date", "shift")),
    "NOT PREFERENCE PER LOCATION": ("avoid-areas.csv", ("person", "area", "weight")),
    "PENALTY PER ASSIGN": ("avoid-shifts.csv", ("person", "date", "shift", "weight")),
    "REQUIREMENTS": ("demand.csv", ("date", "shift", "area", "min", "max")),
}
_BLOCKS = ("MONTH", "HOLIDAYS", "LOCATIONS", "PHYSICIANS", *_TABLES)


@dataclass(frozen=True)
class Physician:
    name: str
    hours: int
    non_working_hours: int
    areas: tuple[str, ...]


@dataclass(frozen=True)
class Instance:
    first: date
    last: date
    holidays: list[date]
    areas: list[str]
    physicians: list[Physician]
    tables: dict[str, Rows]  # by file name, with names and dates in place of numbers


def parse(text: str, file: str) -> Instance:
    blocks = _blocks(text, file)
    month = blocks["MONTH"][0]
    numbers = month.take("year", "month", "first day", "last day")
    start = date(month.whole(numbers[0], 1900, 2199), month.whole(numbers[1], 1, 12), 1)

    def day(line: Record, text: str) -> date:
        return start.replace(day=line.whole(text, 1, monthrange(start.year, start.month)[1]))

    areas = {line.fields[0]: line.take("id", "name")[1] for line in blocks["LOCATIONS"]}
    people = {line.fields[0]: _physician(line, [*areas.values()]) for line in blocks["PHYSICIANS"]}
    names = {"person": {key: p.name for key, p in people.items()}, "shift": SHIFTS, "area": areas}

    def value(line: Record, column: str, text: str) -> object:
        if column in names:
            return line.known(text, names[column], column)
        return day(line, text) if column == "date" else line.whole(text)

    def row(line: Record, columns: tuple[str, ...]) -> tuple[object, ...]:
        return tuple(value(line, *pair) for pair in zip(columns, line.take(*columns), strict=True))

    return Instance(
        day(month, numbers[2]),
        day(month, numbers[3]),
        [day(line, *line.take("day")) for line in blocks["HOLIDAYS"]],
        list(areas.values()),
        list(people.values()),
        {name: [row(line, cols) for line in blocks[b]] for b, (name, cols) in _TABLES.items()},
    )


def project(instance: Instance) -> Project:
    physicians = [
        (p.name, p.hours, p.non_working_hours, "|".join(p.areas)) for p in instance.physicians
    ]
    files = {
        "areas.csv": table(["id"], ([area] for area in instance.areas)),
        "physicians.csv": table(["id", "hours", "non_working_hours", "areas"], physicians),
        **{name: table(columns, instance.tables[name]) for name, columns in _TABLES.values()},
    }
    filled = [name for name, rows in instance.tables.items() if rows]
    return {"main.rules": rule_file("hcpa.rules.j2", month=instance, filled=filled), **files}


def _physician(line: Record, areas: list[str]) -> Physician:
    _, name, hours, non_working, flags = line.take("id", "name", "hours", "other hours", "areas")
    permitted = [line.whole(flag, 0, 1) for flag in flags.split(",")]
    if len(permitted) != len(areas):
        raise line.mistake(f"This line has {len(permitted)} flags for {len(areas)} areas.")
    own = tuple(area for area, flag in zip(areas, permitted, strict=True) if flag)
    return Physician(name, line.whole(hours), line.whole(non_working), own)


def _blocks(text: str, file: str) -> dict[str, list[Record]]:
    blocks: dict[str, list[Record]] = {name: [] for name in _BLOCKS}
    counts: list[tuple[Record, str, int]] = []
    for line in records(text, file, None):
        name, is_heading, rest = (part.strip() for part in " ".join(line.fields).partition("="))
        name = name.upper()
        if not is_heading and not counts:
            hint = "An instance of this problem starts with MONTH = year month first last."
            raise line.mistake("This line comes before any block.", hint)
        if not is_heading:
            blocks[counts[-1][1]].append(line)
        elif name not in blocks:
            raise line.mistake(f"There is no block {name}.", suggestion(name, blocks))
        elif name == "MONTH":
            blocks[name].append(Record(line.span, tuple(rest.split())))
        else:
            counts.append((line, name, line.whole(rest)))
    for heading, name, count in counts:
        # The published files count their requirements for four shifts, and list them for three.
        if len(blocks[name]) != count and name != "REQUIREMENTS":
            message = f"{name} announces {count} rows and has {len(blocks[name])}."
            raise heading.mistake(message, "Is the file whole?")
    for name in ("MONTH", "LOCATIONS", "PHYSICIANS", "REQUIREMENTS"):
        if not blocks[name]:
            hint = "Is the file whole, and an instance of this problem?"
            raise mistake(Span(file, 1), f"The block {name} is missing or empty.", hint)
    return blocks
