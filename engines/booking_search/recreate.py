"""Puts the queue of removed and left-out bookings back, chain by chain."""

import numpy as np

from ..kernel import below, helper, inlined, uniform
from .costs import finish_cost
from .draft import Draft
from .edits import enqueue, gain
from .folding import folded
from .insertion import insert_group
from .layout import NONE, Tables
from .lookahead import disband, join_group
from .vacancies import vacant_word

_MOST_LEFT_OUT = 150  # that one move looks at


@inlined
def energy(tables: Tables, draft: Draft) -> float:
    """What annealing minimises: the cost, and a pull towards an early finish."""
    state = draft.state[0]
    return float(state.cost + finish_cost(tables, state.last_day) + state.pull * state.day_sum)


@helper
def offer_room(tables: Tables, draft: Draft) -> None:
    """Queues bookings that were already left out, if there now seems to be room for them."""
    state, count = draft.state[0], len(draft.start)
    index, looked, offered = below(draft.dice, count), 0, 0
    for _ in range(count):
        index = index + 1 if index + 1 < count else 0
        if draft.start[index] != NONE or draft.marks[index].queued == state.move:
            continue
        booking = tables.bookings[index]
        first, end = tables.first_start[booking.first_day], tables.first_start[booking.last_day + 1]
        for word in range(first >> 6, (end + 63) >> 6):
            state.effort += 3
            if vacant_word(tables, draft, booking, word, False):
                enqueue(tables, draft, index)
                offered += 1
                break
        looked += 1
        if looked == _MOST_LEFT_OUT or offered >= draft.knobs[6]:
            break
    state.effort += count // 8


@inlined
def _rank_queue(tables: Tables, draft: Draft) -> None:
    """By one of a few rules of thumb, blurred. The highest key goes first."""
    rule = uniform(draft.dice)
    for at in range(draft.state[0].queued):
        index = draft.queue[at]
        booking, mark = tables.bookings[index], draft.marks[index]
        key = uniform(draft.dice)
        if rule < draft.knobs[7]:
            key = booking.size * (1 + draft.knobs[9] * key)
        elif rule < draft.knobs[8]:
            key = (mark.urgency if booking.mandatory else gain(booking)) * (1 + key)
        mark.key = key


@inlined
def _next_in_queue(tables: Tables, draft: Draft, mandatory_first: bool) -> int:
    """Drops the bookings that have had their turn, and gives the best of the rest, or NONE."""
    state = draft.state[0]
    best, best_rank, kept = NONE, (False, -np.inf), 0
    for at in range(state.queued):
        index = draft.queue[at]
        if draft.marks[index].queued == state.move:
            rank = (mandatory_first and tables.bookings[index].mandatory, draft.marks[index].key)
            if rank > best_rank:
                best, best_rank = index, rank
            draft.queue[kept] = index
            kept += 1
    state.effort += state.queued // 4
    state.queued = kept
    return best


@helper
def put_back(tables: Tables, draft: Draft, index: int, alone: bool) -> bool:
    """Inserts the booking with the queued ones of its chain. Says if all mandatory ones fitted."""
    state, booking = draft.state[0], tables.bookings[index]
    first, end = (index, index + 1) if alone else (booking.first_in_chain, booking.end_of_chain)
    for other in range(first, end):
        if draft.marks[other].queued == state.move:
            draft.marks[other].queued = 0
            state.hope -= gain(tables.bookings[other])
            join_group(tables, draft, other)
    _next_in_queue(tables, draft, False)
    _focus(tables, draft)
    insert_group(tables, draft)
    fitted = True
    for place in range(state.grouped):
        other = draft.group[place].booking
        fitted &= draft.start[other] != NONE or not tables.bookings[other].mandatory
    disband(draft)
    state.effort += 30
    return fitted


@inlined
def _focus(tables: Tables, draft: Draft) -> None:
    """A chain mostly returns near where it, or another that the move took out, used to be."""
    state, root = draft.state[0], draft.group[0].booking
    state.focus_low, state.focus_high = 0, len(draft.on_day)
    if state.grouped == 1 or not state.touched or uniform(draft.dice) < draft.knobs[10]:
        return
    model = root
    if uniform(draft.dice) < draft.knobs[11]:
        model = draft.touched[below(draft.dice, state.touched)]
    mark = draft.marks[model]
    if mark.touched == state.move and mark.old_start != NONE:
        day = tables.starts[mark.old_start].day
        day += tables.bookings[root].phase - tables.bookings[model].phase
        radius = int(draft.knobs[12])
        state.focus_low, state.focus_high = day - radius, day + radius


@folded
def recreate(tables: Tables, draft: Draft, limit: float) -> bool:
    """Gives up, and says so, once a valid plan with an energy within `limit` is out of reach."""
    state = draft.state[0]
    _rank_queue(tables, draft)
    alone, mandatory_first = uniform(draft.dice) < 0.03, uniform(draft.dice) < 0.9
    while True:
        index = _next_in_queue(tables, draft, mandatory_first)
        if index == NONE:
            return True
        if energy(tables, draft) - state.hope > limit:
            return False
        if not put_back(tables, draft, index, alone) and limit < np.inf:
            return False
