"""What the importers share: numbered fields of a text file, and the files they give back."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import TypeVar

from jinja2 import Environment, StrictUndefined

from ...dsl import limits
from ...dsl.diagnostics import InputError, Span, mistake, suggestion

T = TypeVar("T")

Project = dict[str, str]  # the text of each file, by name


@dataclass(frozen=True)
class Record:
    """One line of an instance."""

    span: Span
    fields: tuple[str, ...]

    def mistake(
        self, message: str, hint: str = "Compare it with the lines round it."
    ) -> InputError:
        return mistake(self.span, message, hint)

    def take(self, *names: str) -> tuple[str, ...]:
        if len(self.fields) != len(names):
            message = f"This line has {len(self.fields)} values, not {len(names)}."
            raise self.mistake(message, f"It should hold: {', '.join(names)}.")
        return self.fields

    def whole(self, text: str, least: int = 0, most: int = limits.LARGEST_NUMBER) -> int:
        if not re.fullmatch(r"[-+]?\d{1,10}", text) or not least <= int(text) <= most:
            raise self.mistake(f"{text or 'A gap'} is not a whole number from {least} to {most:,}.")
        return int(text)

    def known(self, key: str, known: Mapping[str, T], noun: str) -> T:
        if key not in known:
            raise self.mistake(f"There is no {noun} {key}.", suggestion(key, known))
        return known[key]


def records(text: str, file: str, separator: str | None) -> Iterator[Record]:
    """The lines that are not blank or comments."""
    for number, line in enumerate(text.split("\n"), start=1):
        if content := line.partition("#")[0].strip():
            fields = tuple(field.strip() for field in content.split(separator))
            yield Record(Span(file, number, 1, len(line), line), fields)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *rows])
    return text.getvalue()


def rule_file(template: str, **values: object) -> str:
    source = files(__package__).joinpath(template).read_text(encoding="utf-8")
    environment = Environment(
        undefined=StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    return environment.from_string(source).render(values)
