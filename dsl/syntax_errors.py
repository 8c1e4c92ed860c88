"""Says why a line cannot be read, in the words of the language and never of the parser."""

from dataclasses import replace
from difflib import get_close_matches

from lark import Token

from .diagnostics import Diagnostic, Span
from .grammar import END, Stuck, expected_after, is_keyword, read, spellings
from .lines import Line
from .words import listing

_VALUES = {"NAME": "a name", "NUMBER": "a number"}
_CONTINUATIONS = {
    "+",
    "-",
    "*",
    "/",
    ".",
    "(",
    "or",
    "except",
}  # true nearly everywhere, so no help
_MOST_LISTED = 7
_WORDS_LOOKED_BACK = 3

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
    "works": "everyone works at most 48 hours in any 7 days",
    "work": "Ana does not work Night on Friday",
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
    "holidays": "holidays 2027-01-01, 2027-12-25",
    "days": "days non_working = weekends or holidays",
    "cost": "cost 1 waiting, 5 idle, 7.5 overtime",
}


def misplaced_character(span: Span) -> Diagnostic:
    character = span.source[span.column - 1]
    if character in "\"“”„'‘":
        return Diagnostic(span, "This quote is never closed.", "Add a closing quote on this line.")
    shown = f"`{character}`" if character.isprintable() else "An invisible character"
    hint = "Remove it, or put quotes round the name that it belongs to."
    if character in "-–—−":
        hint = "Write a range with `to`, as in 07:00 to 15:00."
    return Diagnostic(span, f"{shown} has no meaning here.", hint)


def unreadable(line: Line, stuck: Stuck) -> Diagnostic:
    if misspelt := _misspelt_keyword(line, stuck):
        return misspelt
    position = len(stuck.taken)
    wanted = _describe(stuck.expected)
    if position == len(line.tokens):
        last = line.span_of(line.tokens[-1])
        span = replace(last, column=last.column + last.length, length=1)
        message = "The sentence stops too soon."
    else:
        span = line.span_of(line.tokens[position])
        message = f"`{line.tokens[position]}` does not fit here."
    if wanted and position:
        message += f" After `{line.tokens[position - 1]}` comes {wanted}."
    return Diagnostic(span, message, _hint(line, stuck))


def _misspelt_keyword(line: Line, stuck: Stuck) -> Diagnostic | None:
    """A misspelt keyword passes for a name, so the reading may get stuck a little after it."""
    tokens = line.tokens
    last = min(len(stuck.taken), len(tokens) - 1)
    for position in range(last, max(-1, last - _WORDS_LOOKED_BACK), -1):
        word = tokens[position]
        expected = expected_after(list(stuck.taken[:position]))
        keywords = {spellings()[kind]: kind for kind in sorted(expected) if is_keyword(kind)}
        if word.lower() in keywords or not word[0].isalpha():
            continue
        for keyword in get_close_matches(word.lower()[:40], keywords, cutoff=0.6):
            mended = [*tokens[:position], word.update(keywords[keyword]), *tokens[position + 1 :]]
            reading = read(mended)
            if not isinstance(reading, Stuck) or len(reading.taken) > len(stuck.taken) + 1:
                message = f"`{word}` does not fit here."
                return Diagnostic(line.span_of(word), message, f"Did you mean `{keyword}`?")
    return None


def _describe(expected: frozenset[str]) -> str:
    words = sorted({spellings().get(kind, "") for kind in expected} - _CONTINUATIONS - {""})
    # `work` beside `works` says nothing new.
    choices = [f"`{word}`" for word in words if word + "s" not in words]
    choices += [phrase for kind, phrase in _VALUES.items() if kind in expected]
    if "TIME" in expected:
        choices.append("a date or time")
    if END in expected:
        choices.append("the end of the line")
    return listing(choices, "or", _MOST_LISTED) if len(choices) <= _MOST_LISTED else ""


def _hint(line: Line, stuck: Stuck) -> str:
    before: Token | None = stuck.taken[-1] if stuck.taken else None
    after = line.tokens[len(stuck.taken) :]
    words = [token.lower() for token in line.tokens]
    if before == "," and not after:
        return "A line that ends in a comma goes on. Remove the comma."
    if words[0] in ("with", "else"):
        return "To go on from the line above, end that line with a comma."
    if before and after and before.type == "NAME" and after[0].type in ("NAME", "NUMBER"):
        name = f"{before} {after[0]}"
        if before[0].isupper() and not after[0][0].islower():
            return f'Put quotes round a name that holds spaces: "{name}".'
    if "else" in words[: len(stuck.taken) + 1]:
        return "A rule's cost comes last, as in `else cost 10` or `else cost 100 under, 1 over`."
    for word, example in _EXAMPLES.items():
        if word in words:
            return f"A sentence of this kind reads: {example}"
    return "A line is one sentence, such as: Ana works Early on Monday. Start a comment with #."
