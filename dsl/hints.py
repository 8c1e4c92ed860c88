"""What to write instead, for a line that cannot be read."""

import re
from collections.abc import Sequence

from lark import Token

# Everyday wordings that the language lacks. Each pattern is matched against the line in lower case,
# with N for a number, D for a date, T for a time, and ^ where the reading got stuck.
_SLIPS = {
    r", \^$": "A line that ends in a comma goes on. Remove the comma.",
    r"\^ \.$|\. \^$": "A sentence has no full stop. Remove it.",
    r"^(with|else) ": "To go on from the line above, end that line with a comma.",
    r"(more|less|fewer) (\^ )?than": "Write `at most 3` or `at least 3`.",
    r"(between|within) \^ N": "Write a range as `3 to 5`, or a limit as `at most 5`.",
    r"(works?|rests?|need|is) N \^": "Put `exactly`, `at least` or `at most` before the number.",
    r"[DT] - [DT]|on D \^ to": "Write `07:00 to 15:00`, or `from 2027-03-08 to 2027-03-10`.",
    r"\^ (a|each|every) (week|month)": "Write `per week`, `per month` or `in any 7 days`.",
    r"N (hours?) \^ N": "Give one unit: `90 minutes` or `1.5 hours`.",
    r"N \^ %": "Write a share as a decimal: 0.8.",
    r"N \^ (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)": "Write a date as 2027-03-01.",
    r"^book .* \^ and": "Start each resource with `with`: with Lima, with one of rooms",
    r"\^ and|^\S+ \^ ,| , \^ (?!with)": "Join names, or days, with `or`: Monday or Friday.",
}
_SYMBOLS = {"NUMBER": "N", "DATE": "D", "TIME": "T"}

# The first of these words that a line holds picks its example.
_EXAMPLES = {
    "roster": "roster from 2027-03-01 to 2027-03-28",
    "bookings": "bookings from 2027-03-01 to 2027-03-07",
    "clinic": "clinic from 08:00 to 12:00",
    "each": 'for each a in "absences.csv"',
    "let": "let limit = 48",
    "include": 'include "contracts.rules"',
    "group": "group seniors = Ana, Bruno",
    "keep": 'keep "published.csv" until 2027-03-10',
    "history": 'history from "february.csv"',
    "duties": "duties on weekends: Morning + Afternoon, Night",
    "need": "need at least 2 for Early on weekdays",
    "share": "share Night fairly among everyone else cost 10",
    "whoever": "whoever works Call rests 1 day later",
    "nobody": "nobody works Night then Early",
    "unavailable": "Ana is unavailable from 2027-03-08 to 2027-03-10",
    "rests": "everyone rests at least 11 hours between shifts",
    "not": "Ana does not work Night on Friday",
    "cannot": "Ana does not work Night on Friday",
    "works": "everyone works at most 48 hours in any 7 days",
    "work": "seniors work at most 4 Night per month",
    "shift": "shift Early 07:00 to 15:00",
    "staff": 'staff Ana, Bruno, "João Pedro"',
    "open": "open 07:00 to 19:00 on weekdays in steps of 30 minutes",
    "resources": 'resources rooms from "rooms.csv"',
    "choose": "choose therapist from physios",
    "book": "book intake for 2 hours with p, with one of rooms",
    "space": "space intake, session at least 4 days apart",
    "finish": "finish by 2027-06-30 else cost 1",
    "visits": "visits take 15 minutes give or take 9 minutes",
    "expect": "expect 20% no-shows",
    "is": "review is at least 7 days after operation",
    "holidays": "holidays 2027-01-01, 2027-12-25",
    "days": "days non_working = weekends or holidays",
    "cost": "cost 1 waiting, 5 idle, 7.5 overtime",
}


def known_slip(tokens: Sequence[Token], stuck_at: int) -> str | None:
    words = [_SYMBOLS.get(token.type, token.lower()) for token in tokens]
    shape = " ".join([*words[:stuck_at], "^", *words[stuck_at:]])
    return next((hint for slip, hint in _SLIPS.items() if re.search(slip, shape)), None)


def general_hint(tokens: Sequence[Token], stuck_at: int) -> str:
    words = [token.lower() for token in tokens]
    # In `shift Long Day 07:00`, Day passes for a named time, so the reading sticks a word later.
    second = 2 if (words[0], stuck_at) == ("shift", 3) else stuck_at
    if 0 < second < len(tokens):
        before, after = tokens[second - 1 : second + 1]
        if before[0].isupper() and (after[0].isupper() or after.type == "NUMBER"):
            return f'Put quotes round a name that holds spaces: "{before} {after}".'
    if "else" in words[: stuck_at + 1]:
        return "A rule's cost comes last, as in `else cost 10` or `else cost 100 under, 1 over`."
    for word, example in _EXAMPLES.items():
        if word in words:
            return f"A sentence of this kind reads: {example}"
    return "A line is one sentence, such as: Ana works Early on Monday. Start a comment with #."
