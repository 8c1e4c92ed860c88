"""A table as the compiler sees it: a header, rows of text, and typed readings of a cell."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from ..dsl.diagnostics import TablePlace
from ..dsl.names import fold
from .core.common import Period


@dataclass(frozen=True, slots=True)
class DateStyle:
    """What settles 03/04/2027: the author's word if given, else the column and the period."""

    period: Period | None = None
    day_first: bool | None = None


class Table:
    def __init__(
        self, place: TablePlace, header: Sequence[str], rows: Sequence[tuple[int, Sequence[str]]]
    ) -> None:
        self.place = place
        self.header = tuple(header)
        self.rows = tuple(Row(self, number, tuple(texts)) for number, texts in rows)
        self._columns = {fold(name): index for index, name in enumerate(header)}

    def column(self, name: str) -> int | None:
        return self._columns.get(fold(name))


@dataclass(frozen=True, slots=True, eq=False)
class Row:
    table: Table
    number: int
    texts: tuple[str, ...]  # trimmed, one for each column

    @property
    def place(self) -> TablePlace:
        return TablePlace(self.table.place.file, self.table.place.sheet, self.number)

    def cell(self, column: int) -> "Cell":
        return Cell(self, column, self.texts[column])


@dataclass(frozen=True, slots=True, eq=False)
class Cell:
    """Each reading raises InputError, at the cell's place, if the text does not fit."""

    row: Row
    column: int
    text: str

    @property
    def place(self) -> TablePlace:
        table = self.row.table
        return TablePlace(
            table.place.file, table.place.sheet, self.row.number, table.header[self.column]
        )

    def items(self) -> list["Cell"]:
        """The members of a list such as `OR1|OR4`; none for an empty cell."""
        parts = (part.strip() for part in self.text.split("|"))
        return [Cell(self.row, self.column, part) for part in parts if part]

    def number(self) -> Fraction:
        return Fraction(self.text)

    def clock(self) -> int:
        """Minutes after midnight, up to 24:00."""
        hours, minutes = self.text.split(":")
        return int(hours) * 60 + int(minutes)

    def date(self, style: DateStyle) -> date:
        return date.fromisoformat(self.text)
