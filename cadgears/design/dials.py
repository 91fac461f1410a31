"""Lists the keys that a search for a fix may change, each with the values that it may try."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from cadgears.catalog.processes import process
from cadgears.core.findings import Changes
from cadgears.design.base import Design
from cadgears.design.leeway import REACH, Dial, Leeway, Tier
from cadgears.design.parameters import Parameter, parameters
from cadgears.design.tables import value_of

_THINNEST_WALL = 2 / 3
"""The thinnest wall that a fix proposes, as a share of the process's thin wall. For a filament
printer that is 0.8 mm: two lines from the usual nozzle."""


def dials_of(
    design: Design, remedies: Sequence[Changes], thin_walls: bool, guess: bool = True
) -> dict[str, Dial]:
    """Return a `Dial` for each key of the design.

    A key that `remedies` name may change, whatever it is for. `thin_walls` lets `wall` go below the
    process's own. Without `guess`, a key changes only if a remedy or fallback names it.
    """
    leeway = design._leeway()
    made = process(design.process)
    named = {key for remedy in remedies for key in remedy}
    dials = {key: Dial(key, None, Tier.PURPOSE) for key in type(design).model_fields}
    for p in parameters(type(design)):
        # A key in a table changes only if a remedy or fallback names it.
        if p.group:
            tier = Tier.CHOSEN if p.name in named else Tier.PURPOSE
            whole = range(int(p.least), int(p.most) + 1) if p.kind is int else ()
            value = value_of(design, p.name)
            dials[p.name] = Dial(p.name, value, tier, least=p.least, most=p.most, stock=whole)
        if p.group or p.stand_in:
            continue
        given = getattr(design, p.key)
        value = leeway.defaults.get(p.key) if given is None else given
        chosen = given != p.default
        tier, free = _tier(p, leeway, chosen=chosen, named=p.key in named)
        dials[p.key] = Dial(
            key=p.key,
            value=value,
            tier=tier,
            free=free and guess,
            reach=REACH[1:] if leeway.sparing else REACH,
            least=p.least,
            most=p.most,
            stock=_stock(p, leeway, value, [each[p.key] for each in remedies if p.key in each]),
            removable=guess and chosen and p.key in leeway.choices and p.key != "wall",
        )
    # The wall has its own range, which always includes its present value.
    wall = dials["wall"]
    least = max(round(_THINNEST_WALL * made.thin_wall, 2), wall.least) if thin_walls else made.wall
    dials["wall"] = replace(
        wall, least=min(least, wall.value), most=max(wall.value, made.wall), monotonic=True
    )
    return dials


def _tier(p: Parameter, leeway: Leeway, chosen: bool, named: bool) -> tuple[Tier, bool]:
    """Return the key's tier, and whether a search may try values of its own."""
    if p.key in leeway.walls:
        return Tier.WALL_OR_OPEN_OPTION, chosen or p.key in leeway.defaults
    if p.key in leeway.sizes:
        return Tier.MAIN_SIZE, True
    if p.key in leeway.options and not chosen:
        return Tier.WALL_OR_OPEN_OPTION, True
    if p.key in leeway.choices:
        return Tier.CHOSEN, chosen
    if named and p.key != "process":
        return Tier.CHOSEN, False
    return Tier.PURPOSE, False


def _stock(p: Parameter, leeway: Leeway, value: Any, advised: list[Any]) -> Sequence[Any]:
    """Return the values that a key may take, if it has few. Names that are `advised` come first."""
    stock = leeway.stock.get(p.key, ())
    if p.kind in (int, float):
        whole = range(int(p.least), int(p.most) + 1) if p.kind is int and value else ()
        return stock if stock and value and stock[0] <= value <= stock[-1] else whole
    names = list(p.choices or [True, False] * (p.kind is bool))
    at = names.index(value) if value in names else 0
    nearest = stock or sorted(names, key=lambda name: abs(names.index(name) - at))
    return [*(name for name in advised if isinstance(name, str)), *nearest]
