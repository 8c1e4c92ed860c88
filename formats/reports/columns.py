"""Lines of text up in a terminal."""

from collections.abc import Sequence
from unicodedata import combining, east_asian_width

GAP = "  "


def one_line(text: str) -> str:
    """A name cannot break the line, or send the terminal a command."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)


def pad(text: str, size: int, right: bool = False) -> str:
    space = " " * (size - width(text))
    return space + text if right else text + space


def table(rows: Sequence[Sequence[str]], text_columns: int) -> list[str]:
    """Columns after the first `text_columns` are set to the right."""
    sizes = [max(map(width, column)) for column in zip(*rows, strict=True)]
    return [
        GAP.join(pad(cell, sizes[i], i >= text_columns) for i, cell in enumerate(row)).rstrip()
        for row in rows
    ]


def flow(items: Sequence[str], room: int, gap: str = GAP) -> list[str]:
    """As many items on each line as fit, none of them split."""
    lines: list[str] = []
    for item in items:
        if lines and width(lines[-1] + gap + item) <= room:
            lines[-1] += gap + item
        else:
            lines.append(item)
    return lines


def indented(lines: Sequence[str], depth: int = 1) -> list[str]:
    return [GAP * depth + line for line in lines]
