"""The linear relaxation: each person works a weighted blend of valid rows.

It is solved by an augmented Lagrangian. Weight moves between two of a person's rows at a time,
and the links' prices follow at once, so each new row is planned at fresh and steady prices.
"""

from typing import NamedTuple

import numpy as np

from ..kernel import Array, helper, inlined, kernel, record
from ..reference import refer
from .incidence import entries_of
from .links import Links, price_of
from .ward import Ward

_MOST_ROWS = 64  # for each person
_PATIENCE = 150  # passes for which a row without weight is kept
_PULL = 0.06  # how far a multiplier moves towards its price in a pass
_OVERSTEP = 1.5  # any factor under 2 still descends
COLUMN = record(
    weight=np.float64,
    cost=np.float64,  # by the person's own rules
    priced=np.float64,  # with the links' prices, when last looked at
    size=np.int32,  # how many links it touches
    idle=np.int32,  # passes since it last had weight
)
TOUCH = record(link=np.uint32, amount=np.float32)


class Blend(NamedTuple):
    links: Array
    prices: Array  # by link
    window: Array  # by day: whether any cell is free
    options: Array  # by person and day
    option_count: Array
    held: Array  # by person: how many rows
    slots: Array  # by person: where the rows are, then the free places
    columns: Array  # by person and slot
    rows: Array
    touches: Array
    steps: Array  # one number: the work done


def new_blend(ward: Ward, links: Links) -> Blend:
    people, days, _ = ward.allowed.shape
    return Blend(
        links.links.copy(),
        np.zeros(len(links.links)),
        np.ones(days, np.bool_),
        ward.choices.copy(),
        ward.choice_count.copy(),
        np.zeros(people, np.int64),
        np.tile(np.arange(_MOST_ROWS, dtype=np.int64), (people, 1)),
        np.zeros((people, _MOST_ROWS), COLUMN),
        np.zeros((people, _MOST_ROWS, days), np.int16),
        np.zeros((people, _MOST_ROWS, links.longest), TOUCH),
        np.zeros(1, np.int64),
    )


@helper
def add_row(links: Links, blend: Blend, person: int, row: Array, cost: float) -> None:
    """A person's first row takes all the weight, and a later one none."""
    if blend.held[person] == _MOST_ROWS:
        _drop_lightest(blend, person)
    slot = blend.slots[person, blend.held[person]]
    column, touches = blend.columns[person, slot], blend.touches[person, slot]
    column.weight, column.cost, column.size, column.idle = 0.0, cost, 0, 0
    for day in range(len(row)):
        blend.rows[person, slot, day] = row[day]
    for day in range(len(row)):
        if not blend.window[day]:
            continue
        for at in entries_of(links.members, person, day, row[day]):
            entry = links.members.entries[at]
            blend.links[entry.target].difference += entry.amount
    for day in range(len(row)):
        if not blend.window[day]:
            continue
        for at in entries_of(links.members, person, day, row[day]):
            index = links.members.entries[at].target
            if blend.links[index].difference:
                touch = touches[column.size]
                touch.link, touch.amount = index, blend.links[index].difference
                column.size, blend.links[index].difference = column.size + 1, 0.0
    blend.held[person] += 1
    if blend.held[person] == 1:
        reweigh(blend, person, slot, 1.0)


@helper
def reweigh(blend: Blend, person: int, slot: int, change: float) -> None:
    column = blend.columns[person, slot]
    column.weight += change
    for touch in blend.touches[person, slot, : column.size]:
        link = blend.links[touch.link]
        link.level += change * touch.amount
        blend.prices[touch.link] = price_of(link)


@helper
def drop(blend: Blend, person: int, place: int) -> None:
    """Remove the row at a place among the person's slots. The last takes that place."""
    slots, last = blend.slots[person], blend.held[person] - 1
    reweigh(blend, person, slots[place], -blend.columns[person, slots[place]].weight)
    slots[place], slots[last] = slots[last], slots[place]
    blend.held[person] = last


@helper
def make_whole(blend: Blend, person: int) -> None:
    """Scale a person's weights so that they sum to 1 again."""
    total = 0.0
    for slot in blend.slots[person, : blend.held[person]]:
        total += blend.columns[person, slot].weight
    for slot in blend.slots[person, : blend.held[person]]:
        reweigh(blend, person, slot, blend.columns[person, slot].weight * (1 / total - 1))


@inlined
def _drop_lightest(blend: Blend, person: int) -> None:
    chosen, least = 0, np.inf
    for place in range(blend.held[person]):
        column = blend.columns[person, blend.slots[person, place]]
        if column.weight - column.idle < least:
            chosen, least = place, column.weight - column.idle
    drop(blend, person, chosen)
    make_whole(blend, person)


@helper
def cheapest(blend: Blend, person: int) -> int:
    """Price all of a person's rows, and return the slot of the cheapest."""
    chosen, least = blend.slots[person, 0], np.inf
    for slot in blend.slots[person, : blend.held[person]]:
        column = blend.columns[person, slot]
        priced = column.cost
        for touch in blend.touches[person, slot, : column.size]:
            priced += blend.prices[touch.link] * touch.amount
        column.priced = priced
        if priced < least:
            chosen, least = slot, priced
    blend.steps[0] += blend.held[person] * (4 + blend.columns[person, chosen].size)
    return int(chosen)


@helper
def balance(blend: Blend, person: int) -> None:
    """Move weight from a person's dearer rows to the cheapest."""
    best = cheapest(blend, person)
    least, most = blend.columns[person, best].priced, -np.inf
    for slot in blend.slots[person, : blend.held[person]]:
        column = blend.columns[person, slot]
        column.idle = 0 if column.weight > 0 else column.idle + 1
        most = max(most, column.priced) if column.weight > 0 else most
    if most > least + 1e-7:
        for slot in blend.slots[person, : blend.held[person]]:
            column = blend.columns[person, slot]
            if column.weight > 0 and column.priced >= most - 0.3 * (most - least):
                _shift_weight(blend, person, slot, best)


@inlined
def _shift_weight(blend: Blend, person: int, source: int, target: int) -> None:
    """Take the step that would be best if every link were on its quadratic stretch."""
    giver, taker = blend.columns[person, source], blend.columns[person, target]
    given = blend.touches[person, source, : giver.size]
    taken = blend.touches[person, target, : taker.size]
    slope, curvature = giver.cost - taker.cost, 1e-12
    for touch in given:
        blend.links[touch.link].difference = -touch.amount
    for touch in taken:
        blend.links[touch.link].difference += touch.amount
    for touch in given:
        link = blend.links[touch.link]
        slope += blend.prices[touch.link] * touch.amount
        curvature -= link.stiffness * link.difference * touch.amount
    for touch in taken:
        link = blend.links[touch.link]
        slope -= blend.prices[touch.link] * touch.amount
        curvature += link.stiffness * link.difference * touch.amount
    step = min(giver.weight, max(0.0, _OVERSTEP * slope / max(curvature, 1e-12)))
    giver.weight, taker.weight = giver.weight - step, taker.weight + step
    for touches in (given, taken):
        for touch in touches:
            link = blend.links[touch.link]
            link.level, link.difference = link.level + step * link.difference, 0.0
            blend.prices[touch.link] = price_of(link)
    blend.steps[0] += 6 * (giver.size + taker.size)


@kernel
def settle(blend: Blend, people: Array, active: Array, passes: int) -> None:
    """Balance everyone, and draw the multipliers of the active links towards their prices."""
    blend = refer(blend)
    for _ in range(passes):
        for person in people:
            if blend.held[person] > 1:
                balance(blend, person)
        for index in active:
            link = blend.links[index]
            link.multiplier += _PULL * (blend.prices[index] - link.multiplier)
            blend.prices[index] = price_of(link)
        blend.steps[0] += 3 * len(active)
    for person in people:
        for place in range(blend.held[person] - 1, -1, -1):
            column = blend.columns[person, blend.slots[person, place]]
            if column.weight == 0 and column.idle > _PATIENCE:
                drop(blend, person, place)


@kernel
def lagrangian(blend: Blend, people: Array) -> tuple[float, float]:
    """The augmented Lagrangian and the plain cost, of these people's rows and of the links."""
    own, augmented, plain = 0.0, 0.0, 0.0
    for person in people:
        for slot in blend.slots[person, : blend.held[person]]:
            own += blend.columns[person, slot].weight * blend.columns[person, slot].cost
    for link in blend.links:
        price = price_of(link)
        augmented += price * (link.level - (link.high if price > 0 else link.low))
        augmented -= (price - link.multiplier) ** 2 / (2 * link.stiffness)
        plain += link.over * max(0.0, link.level - link.high)
        plain += link.under * max(0.0, link.low - link.level)
    return own + augmented, own + plain
