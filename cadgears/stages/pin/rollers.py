"""Rollers on an axle: bought where a stock size has the right outside, and else made."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cadgears.catalog.bearings import Bearing, all_bearings
from cadgears.catalog.fasteners import dowel_diameters
from cadgears.catalog.materials import Material, material
from cadgears.catalog.processes import Process
from cadgears.catalog.rings import PlainRing, plain_rings
from cadgears.core.claims import Joint
from cadgears.core.findings import Unfit, below
from cadgears.core.intent import Fit
from cadgears.core.parts import SPACER_COLOUR, STEEL_COLOUR, Leaf, Part, Pose
from cadgears.geometry.shapes import Stack, tube
from cadgears.hardware.bought import bearing_part, ring_part
from cadgears.hardware.kit import DOWN, Kit
from cadgears.rating.demand import Demand, bearing_demands

_ROLLING_FRICTION = 0.0015
"""The coefficient of friction of a rolling bearing, referred to its bore. A rule of thumb."""
_DISC_OVER_ROW = 1.25
"""Where a roller is several bearings or bushes side by side, the thickness of disc that each needs,
over its own width. A judgement."""
_MOST_ROWS = 3
"""The most bought pieces side by side in one roller. A judgement."""
_HALF_WAVE = 0.6
"""The equivalent load of half a sine wave, over its peak: the cube root of 2 / (3 pi)."""
_USUAL_AXLE = 0.6
"""A made roller's axle, as a share of its diameter."""
_THINNEST_SPACER = 0.3
"""mm; the thinnest spacer. A smaller space is left as play."""

Span = tuple[float, float]
"""The heights of the bottom and the top of something."""
_THINNEST_AXLE = 1.01
"""mm; a fix only suggests an axle above this, so that rounded down it is still at least 1."""
_SECTION_OVER_WALL = 3
"""A spacer's wall is at most the roller's diameter less the spacer's bore, divided by this. A
judgement."""


@dataclass(frozen=True)
class Roller:
    """A roller that turns on an axle of diameter `axle` and touches one disc.

    It is `rows` pieces side by side. They are `stock` bearings or bushes, or else made. A made one
    may have a wrapped `liner`.
    """

    axle: float
    diameter: float
    width: float
    rows: int = 1
    stock: Bearing | PlainRing | None = None
    liner: PlainRing | None = None
    material: str = ""
    """The material of a made one, if it is not the design's."""

    @property
    def contact_width(self) -> float:
        return self.rows * self.width

    def axle_play(self, process: Process) -> float:
        """Return the roller's radial play on its axle, in mm; 0 for a bought bearing or bush."""
        return 0.0 if self.stock or self.liner else process.hole_allowance / 2

    def surface(self, body: Material) -> Material:
        """Return the material that touches the disc, in a drive made of `body`."""
        if isinstance(self.stock, PlainRing):
            return material(self.stock.material)
        if self.stock:
            return material("steel")
        return material(self.material) if self.material else body

    def friction_share(self, sliding: float) -> float:
        """Return the roller's friction over that of a fixed pin with the coefficient `sliding`."""
        rolling = _ROLLING_FRICTION / max(sliding, _ROLLING_FRICTION)
        return self.axle / self.diameter * (rolling if isinstance(self.stock, Bearing) else 1.0)

    def demands(self, part: str, force: float, travel: float) -> Iterator[Demand]:
        """Yield the loads on a roller that is a rolling bearing; any other has none.

        Its load is half a sine wave with the peak `force`, and it rolls `travel` mm in each turn of
        the input.
        """
        if isinstance(self.stock, Bearing):
            spin = travel / (math.pi * self.diameter)
            yield from bearing_demands(part, self.stock, self.rows, force, _HALF_WAVE * force, spin)

    def part(self, name: str, process: Process) -> Part:
        if isinstance(self.stock, Bearing):
            return bearing_part(name, self.stock)
        if self.stock:
            return ring_part(name, self.stock)
        bore = self.liner.diameter if self.liner else self.axle + process.hole_allowance
        text = f"Roller, {bore:g} x {self.diameter:g} x {self.width:.4g} mm"
        return Part(
            name,
            Stack((tube(self.diameter, 0, self.width, bore),)),
            text,
            STEEL_COLOUR,
            material=self.material,
        )


def stock_rollers(diameter: float, thickness: float, hard_axle: bool) -> list[Roller]:
    """Return the stock bearings and bushes with this outside `diameter`, the strongest first.

    None is wider than the disc's `thickness`.

    Needles run on the axle itself, so they need a `hard_axle`.
    """
    kinds = ("ball", "cup") if hard_axle else ("ball",)
    stock: list[Bearing | PlainRing] = [b for b in all_bearings().values() if b.kind in kinds]
    stock += plain_rings("sintered_bush", "polymer_bush")
    rollers = [
        Roller(item.bore, diameter, item.width, rows=_rows(item.width, thickness), stock=item)
        for item in stock
        if math.isclose(item.diameter, diameter) and item.width <= thickness + 1e-9
    ]

    def rank(roller: Roller) -> tuple[float, float]:
        """Rank by the static rating times the width on the disc, and then by the axle."""
        rating = roller.stock.static_rating if isinstance(roller.stock, Bearing) else 0.0
        return -rating * roller.contact_width, -roller.axle

    return sorted(rollers, key=rank)


def _rows(width: float, thickness: float) -> int:
    return min(max(1, math.floor(thickness / (_DISC_OVER_ROW * width))), _MOST_ROWS)


def made_roller(diameter: float, axle: float, width: float, process: Process) -> Roller:
    """Return a roller to make. A metal one gets a liner, if a stock one leaves it a wall.

    A light alloy would gall on its axle, so without a liner the roller is of bronze.
    """
    liners = [
        bush
        for bush in plain_rings("wrapped_bush")
        if material(process.material).metal
        and math.isclose(bush.bore, axle)
        and bush.diameter + 2 * process.thin_wall <= diameter
        and width / 2 <= bush.width <= width
    ]
    liner = max(liners, key=lambda bush: bush.width, default=None)
    galls = material(process.material).light_alloy and not liner
    return Roller(axle, diameter, width, liner=liner, material="bronze" if galls else "")


def choose_roller(
    diameter: float, thickness: float, axle: float | None, process: Process
) -> Roller:
    """Return stock bearings if any have this outside and the given `axle`, else one to make."""
    for roller in stock_rollers(diameter, thickness, hard_axle=False):
        if isinstance(roller.stock, Bearing) and axle in (None, roller.axle):
            return roller
    return made_roller(diameter, made_axle(diameter, axle, process), thickness, process)


def output_roller_choices(
    diameter: float, thickness: float, process: Process
) -> tuple[Roller, ...]:
    """Return an output pin's rollers: stock bearings, or stock bushes, or else one to make."""
    if stock := stock_rollers(diameter, thickness, hard_axle=process.hardens):
        return tuple(r for r in stock if type(r.stock) is type(stock[0].stock))
    widest = _widest_axle(diameter, process)
    if not (axle := _stock_axle(diameter, widest)):
        least = dowel_diameters()[0] + diameter - widest
        message = (
            f"A roller of {diameter:g} mm is too thin to have an axle inside; the least is "
            f"{least:.3g} mm."
        )
        raise Unfit("NO_ROLLERS", "output_pin_diameter", least, message, {"output_pin_style": None})
    return (made_roller(diameter, axle, thickness, process),)


def made_axle(diameter: float, axle: float | None, process: Process) -> float:
    """Return the axle for a ring roller that is to be made: the given one, or a stock dowel."""
    widest = _widest_axle(diameter, process)
    if axle is None:
        if not (axle := _stock_axle(diameter, widest)):
            message = f"A roller of {diameter:g} mm is too thin to have an axle inside."
            remedies = [{"pin_style": "dowel"}, {"pin_style": "integral"}]
            raise Unfit("NO_ROLLERS", "pin_style", None, message, *remedies)
    elif axle > widest:
        message = (
            f"An axle of {axle:g} mm leaves the roller less than {process.thin_wall:g} mm of wall."
        )
        thinner = [{"roller_axle_diameter": below(widest)}] if widest > _THINNEST_AXLE else []
        raise Unfit("THIN_ROLLERS", "roller_axle_diameter", widest, message, *thinner)
    return axle


def _widest_axle(diameter: float, process: Process) -> float:
    """Return the thickest axle that leaves a made roller of this `diameter` its wall."""
    return diameter - process.hole_allowance - 2 * process.thin_wall


def _stock_axle(diameter: float, widest: float) -> float | None:
    """Return the stock dowel, up to `widest`, that is nearest to such a roller's usual axle."""
    sizes = (size for size in dowel_diameters() if size <= widest)
    return min(sizes, key=lambda size: abs(size - _USUAL_AXLE * diameter), default=None)


@dataclass(frozen=True)
class RollerStack:
    """The rollers of several discs on one axle, each centred on its disc, with spacers between.

    `stations` has the bottom and the top of each disc, and `room` those of the axle's free length.
    """

    roller: Roller
    stations: tuple[Span, ...]
    room: Span
    process: Process

    def heights(self, disc: int) -> list[float]:
        """Return the height at which each of a disc's rollers starts."""
        start = (sum(self.stations[disc]) - self.roller.contact_width) / 2
        return [start + row * self.roller.width for row in range(self.roller.rows)]

    @property
    def spacer_diameter(self) -> float:
        """The spacers' outside: slim, so that they touch little but a bearing's inner ring."""
        wall = min(
            self.process.thin_wall, (self.roller.diameter - self._spacer_bore) / _SECTION_OVER_WALL
        )
        return round(self._spacer_bore + 2 * wall, 2)

    @property
    def _spacer_bore(self) -> float:
        return self.roller.axle + self.process.hole_allowance

    def spacer(self, gap: int) -> Span | None:
        """Return the span of the spacer in a gap, or None if it would be too thin.

        Gap j lies under the rollers of disc j, and one more lies over the last disc's.
        """
        last = gap == len(self.stations)
        play = self.process.end_float / 2
        bottom = self.heights(gap - 1)[-1] + self.roller.width if gap else self.room[0]
        top = self.room[1] if last else self.heights(gap)[0]
        fits = top - bottom - 2 * play >= _THINNEST_SPACER - 1e-9
        return (bottom + play, top - play) if fits else None

    @property
    def end_float(self) -> float:
        """The play along the axle that the rollers and spacers leave in all."""
        spacers = filter(None, map(self.spacer, range(len(self.stations) + 1)))
        filled = sum(top - bottom for bottom, top in spacers)
        return self.room[1] - self.room[0] - filled - len(self.stations) * self.roller.contact_width

    def add_spacers(
        self, kit: Kit, name: str, onto: Leaf, centres: Sequence[complex], gap: int, way: int = DOWN
    ) -> None:
        """Put the spacer for `gap` on each axle. The axles ride on the member of `onto`."""
        if span := self.spacer(gap):
            length = round(span[1] - span[0], 6)
            name += f"_spacer_{length:.4g}mm".replace(".", "_")
            text = f"Spacer, {length:.4g} mm long, {self._spacer_bore:g} x {self.spacer_diameter:g}"
            shape = Stack((tube(self.spacer_diameter, 0, length, self._spacer_bore),))
            part = Part(name, shape, text, SPACER_COLOUR, hardened=False)
            spacers = kit.add_numbered(part, onto.member, [Pose(at, z=span[0]) for at in centres])
            kit.slide(spacers, onto, way, f"Put one {name} on each axle.")

    def add_rollers(
        self,
        kit: Kit,
        name: str,
        onto: Leaf,
        centres: Sequence[complex],
        disc: int,
        way: int = DOWN,
        pressed_on: Sequence[Leaf] = (),
    ) -> list[Leaf]:
        """Put one disc's rollers on each axle, and return the first row of them.

        Bearings are a press fit on the axles `pressed_on`, if those are given.
        """
        part, liner = self.roller.part(name, self.process), self.roller.liner
        rows = []
        tight = pressed_on and isinstance(self.roller.stock, Bearing)
        for z in self.heights(disc)[::-way]:
            rows.append(kit.add_numbered(part, onto.member, [Pose(at, z=z) for at in centres]))
            kit.slide(
                rows[-1], onto, way, f"{'Press' if tight else 'Put'} one {name} on each axle."
            )
            if tight:
                for bearing, axle in zip(rows[-1], pressed_on, strict=True):
                    kit.press([bearing], axle, 0.0, Fit("bearing journal", shaft="k6"))
            if liner:
                places = [Pose(at, z=z + (self.roller.width - liner.width) / 2) for at in centres]
                bushes = kit.add_numbered(ring_part(f"{name}_bush", liner), onto.member, places)
                kit.joints += [Joint("bond", *pair) for pair in zip(bushes, rows[-1], strict=True)]
                text = f"Each has a {name}_bush, which is best pressed in beforehand."
                kit.slide(bushes, onto, way, text)
        return rows[0]
