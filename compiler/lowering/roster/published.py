"""Sentences that read another roster: `history` and `keep`."""

from dataclasses import dataclass, replace
from itertools import product

from ....dsl.diagnostics import mistake
from ....dsl.syntax.common import Keep, Source
from ....dsl.syntax.roster import History
from ....dsl.words import day_name
from ...core.common import Bound, Period
from ...core.roster import OFF, Count, Duty, Tally, Term, Topic
from ...published import ResolvedShift, resolve_shifts
from ..bounds import price_of
from ..calendar import LOOK_BACK
from ..site import Site
from .ward import Ward

_LONGEST_GAP = 7  # days between a history and the period that pass without a warning


@dataclass(frozen=True)
class _Published:
    shifts: dict[tuple[int, int], list[ResolvedShift]]  # by person and day
    days: range  # from its first date to its last


def history(ward: Ward, sentence: History, site: Site) -> None:
    """Several files may make up one history."""
    before = Period(ward.period.date_of(-LOOK_BACK), LOOK_BACK)
    published = _read(ward, site, sentence.source, before)
    if published.days.stop > 0:
        hint = "Only the days before the period count as history. To fix later ones, use `keep`."
        site.warn("outside", sentence.source, "This history reaches into the period.", hint)
    if not published.days or published.days.stop < -_LONGEST_GAP:
        message = "This history stops well before the period."
        site.warn("outside", sentence.source, message, "The days between count as days off.")
    length = min(LOOK_BACK, max(-published.days.start, -ward.known_days.start))
    ward.past = [
        [OFF] * (length - len(known)) + known for known in ward.past or [[]] * len(ward.people)
    ]
    for (person, day), shifts in published.shifts.items():
        if -length <= day < 0:
            ward.past[person][day] = _duty(ward, shifts)


def keep(ward: Ward, sentence: Keep, site: Site) -> None:
    published, price = _read(ward, site, sentence.source, ward.period), price_of(site)
    length, everyone = ward.period.length, ward.people.everyone
    for day in (published.days[0], published.days[-1]) if published.days else ():
        ward.calendar.warn_if_outside(site, sentence.source, day, day)
    covered = ward.calendar.inside(published.days)
    duties = {cell: shifts for cell, shifts in published.shifts.items() if 0 <= cell[1] < length}
    for person, day in product(everyone, covered):
        ward.published[person, day] = _duty(ward, duties.get((person, day), []))
    if sentence.until:
        until = ward.calendar.day(site, sentence.until)
        ward.calendar.warn_if_outside(site, sentence.until, until, until)
        cells = list(product(everyone, range(min(until + 1, length))))
    else:
        cells = list(product(everyone, covered)) if price else sorted(duties)
    rows_only = not sentence.until and not price
    bound = Bound(low=1, under=price)
    for person, day in cells:
        shifts = duties.get((person, day), [])
        kept = ward.duties[_duty(ward, shifts)]
        key = (Topic.KEEP, kept, rows_only)
        if key not in ward.weights:
            ward.weights[key] = tuple(
                int(_includes(duty, kept) if rows_only else duty == kept) for duty in ward.duties
            )
        term = Term(Tally((person,), (day,), ward.weights[key]))
        ward.add(site, Count(site.origin, (term,), bound, 0, Topic.KEEP))


def _read(ward: Ward, site: Site, source: Source, expected: Period) -> _Published:
    """The `expected` period settles whether 03/02 is in February or in March."""
    dates = replace(site.context.dates, period=expected)
    rows = site.context.sources.roster(site.table_name(source), ward.names, dates)
    shifts: dict[tuple[int, int], list[ResolvedShift]] = {}
    for shift in resolve_shifts(rows.shifts, ward.names):
        shifts.setdefault((shift.person, ward.period.day_of(shift.date)), []).append(shift)
    days = [ward.period.day_of(date) for date in rows.dates]
    return _Published(shifts, range(min(days), max(days) + 1) if days else range(0))


def _duty(ward: Ward, shifts: list[ResolvedShift]) -> int:
    if not shifts:
        return OFF
    duty = Duty(tuple(sorted(shift.shift for shift in shifts)), shifts[0].area)
    if duty not in ward.duties or any(shift.area != duty.area for shift in shifts):
        last = shifts[-1]
        message = (
            f"{ward.people.name(last.person)} has more than one duty on {day_name(last.date)}."
        )
        hint = "If these shifts go together in one area, list them with `duties`."
        raise mistake(last.place, message, hint)
    return ward.duties.index(duty)


def _includes(duty: Duty, part: Duty) -> bool:
    return duty.area == part.area and set(part.shifts) <= set(duty.shifts)
