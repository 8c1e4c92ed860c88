"""What a dive does to the blend: open a part of a roster, plan new rows, and fix cells."""

import numpy as np

from ..kernel import Array, Record, helper, inlined, kernel, record
from ..reference import refer
from .blend import Blend, add_row, balance, cheapest, drop, make_whole
from .desk import Desk, Request
from .incidence import entries_of
from .links import Links, price_of
from .personal import Personal
from .planner import plan, row_cost
from .ward import Ward

# What a sweep learns of a person: a bound on all rows, and the best price before and after it.
QUOTE = record(bound=np.float64, before=np.float64, after=np.float64)


@kernel
def open_part(
    ward: Ward, links: Links, blend: Blend, grid: Array, free: Array, touched: Array
) -> None:
    """Empty the blend, count in what lies outside its rows, and mark the links that can change."""
    links = refer(links)
    for index in range(len(blend.links)):
        blend.links[index].level = links.links[index].level
    for person in range(grid.shape[0]):
        blend.held[person], planned = 0, False
        for slot in range(blend.columns.shape[1]):
            blend.columns[person, slot].weight = 0.0
        for day in range(grid.shape[1]):
            planned |= free[person, day]
        for day in range(grid.shape[1]):
            count = ward.choice_count[person, day] if free[person, day] else 1
            blend.option_count[person, day] = count
            for option in range(count):
                duty = ward.choices[person, day, option] if free[person, day] else grid[person, day]
                blend.options[person, day, option] = duty
                for at in entries_of(links.members, person, day, duty):
                    entry = links.members.entries[at]
                    if planned and blend.window[day]:
                        touched[entry.target] = True
                    else:
                        blend.links[entry.target].level += entry.amount
    for index in range(len(blend.links)):
        link = blend.links[index]
        link.multiplier = link.multiplier if touched[index] else _slope(link)
        blend.prices[index] = price_of(link)
    blend.steps[0] += 10 * grid.size


@inlined
def _slope(link: Record) -> float:
    """The multiplier of a link whose level cannot change."""
    return float(link.over * (link.level > link.high) - link.under * (link.level < link.low))


@kernel
def adopt(
    personal: Personal,
    links: Links,
    cell_cost: Array,
    blend: Blend,
    desk: Desk,
    grid: Array,
    people: Array,
) -> None:
    """Add these people's rows of a roster, where they are valid."""
    personal, links, blend, desk = refer(personal), refer(links), refer(blend), refer(desk)
    for person in people:
        request = refer(
            Request(person, blend.options[person], blend.option_count[person], cell_cost[person])
        )
        cost = row_cost(personal, desk, request, grid[person])
        if cost < np.inf:
            add_row(links, blend, person, grid[person], cost)


@kernel
def sweep(
    personal: Personal,
    links: Links,
    cell_cost: Array,
    blend: Blend,
    desk: Desk,
    prices: Array,
    people: Array,
    quotes: Array,
    quota: int,
    steady: bool,
    steps: int,
) -> int:
    """Plan a row for each person, or for as many as `steps` allow. Return how many.

    If `steady`, nothing is added and the prices stay, so that the bounds can be added up.
    """
    personal, links, blend, desk = refer(personal), refer(links), refer(blend), refer(desk)
    until = desk.layout[0].steps + steps
    for done in range(len(people)):
        if done and desk.layout[0].steps >= until:
            return done
        person = people[done]
        quote = quotes[person]
        request = refer(Request(person, blend.options[person], blend.option_count[person], prices))
        _price_options(links, cell_cost, blend, request)
        quote.before = np.inf
        if blend.held[person]:
            quote.before = blend.columns[person, cheapest(blend, person)].priced
        cutoff = quote.before - 1e-4
        cost, quote.bound = plan(personal, desk, request, cutoff, quota)
        quote.after = min(cost, quote.before)
        if cost < cutoff and not steady:
            for day in range(len(desk.row)):
                cost += cell_cost[person, day, desk.row[day]] - prices[day, desk.row[day]]
            add_row(links, blend, person, desk.row, cost)
            balance(blend, person)
    return len(people)


@helper
def _price_options(links: Links, cell_cost: Array, blend: Blend, request: Request) -> None:
    for day in range(len(request.options)):
        for duty in request.options[day, : request.option_count[day]]:
            price = cell_cost[request.person, day, duty]
            if blend.window[day]:
                for at in entries_of(links.members, request.person, day, duty):
                    entry = links.members.entries[at]
                    price += blend.prices[entry.target] * entry.amount
            request.prices[day, duty] = price


@kernel
def survey(blend: Blend, people: Array, weights: Array, duties: Array, shares: Array) -> None:
    """Find each cell's heaviest duty and its share. `weights` is working space, by duty."""
    for person in people:
        slots = blend.slots[person, : blend.held[person]]
        for day in range(len(blend.window)):
            if blend.option_count[person, day] == 1:
                duties[person, day], shares[person, day] = blend.options[person, day, 0], 1.0
                continue
            blend.steps[0] += 3 * len(slots)
            for slot in slots:
                duty = blend.rows[person, slot, day]
                weights[duty] += blend.columns[person, slot].weight
                if weights[duty] > shares[person, day]:
                    duties[person, day], shares[person, day] = duty, weights[duty]
            for slot in slots:
                weights[blend.rows[person, slot, day]] = 0.0


@kernel
def fix(blend: Blend, cells: Array, duties: Array, shares: Array) -> None:
    """Fix each cell to its surveyed duty, unless fixing the earlier ones has undermined that."""
    blend = refer(blend)
    for cell in cells:
        person, day = divmod(cell, duties.shape[1])
        duty, share = duties[person, day], 0.0
        for slot in blend.slots[person, : blend.held[person]]:
            if blend.rows[person, slot, day] == duty:
                share += blend.columns[person, slot].weight
        if share > 0.9 * shares[person, day]:
            blend.options[person, day, 0], blend.option_count[person, day] = duty, 1
            for place in range(blend.held[person] - 1, -1, -1):
                if blend.rows[person, blend.slots[person, place], day] != duty:
                    drop(blend, person, place)
            if share < 1:
                make_whole(blend, person)
