"""A Markdown table whose columns also line up as plain text."""

from collections.abc import Sequence


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """The first column is set left, and the rest, which hold figures, right."""
    first, *rest = (max(3, *map(len, column)) for column in zip(header, *rows, strict=True))
    rule = ["-" * first, *("-" * (width - 1) + ":" for width in rest)]

    def line(cells: Sequence[str]) -> str:
        padded = [cells[0].ljust(first), *map(str.rjust, cells[1:], rest)]
        return f"| {' | '.join(padded)} |"

    return "\n".join(map(line, [header, rule, *rows]))
