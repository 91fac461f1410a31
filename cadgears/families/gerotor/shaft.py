"""The inner rotor's bore, and the pump's shaft that drives it there. Sizes in mm.

The rotor slides on over one end of the shaft, so the journal at that end must pass inside the
bore's flat. A thin shaft does so as it is. A thick one has its closed end turned down.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from cadgears.catalog.processes import Process
from cadgears.catalog.seals import LipSeal, lip_seals
from cadgears.core.findings import Unfit, above, below
from cadgears.core.parts import Size
from cadgears.core.words import a_size
from cadgears.families.common.layered_parts import flat_relief
from cadgears.geometry.numeric import bisect
from cadgears.geometry.outline import Loop
from cadgears.geometry.pingear import PinGear
from cadgears.hardware import keying
from cadgears.hardware.allowance_checks import check_key
from cadgears.hardware.input_end import flat_depth
from cadgears.hardware.rounding import rounded_up

_JOURNAL_STEP = 0.25
"""mm; how far a journal lies inside the flat, so that the rotor slides over it. A judgement."""
_DEEPEST_FLAT = 0.25
"""The greatest depth of a flat, as a share of the bore's diameter. A judgement."""
_LEAST_CATCH = 0.05
"""mm; how much deeper than the bore's play a flat must be, to drive at all. A judgement."""
_UNSEALED_SHAFTS = (2, 2.5, 3)
"""mm; the diameters of stock rods that are too thin for any lip seal."""
_LEAST_GRIP = 0.4
"""mm; the depth of a flat that must remain once the allowance and the chamfer are taken off. A
judgement."""
_FLAT_SHARE = 0.12
"""The depth of a collar's flat, as a share of the shaft. A judgement."""
_SHAFT_OVER_ROOT = 0.55
"""The usual shaft's diameter over the rotor's root radius. A judgement."""
_ALWAYS_USUAL = 4
"""mm; the default shaft may be this thick in any rotor that has room for it, whatever
`_SHAFT_OVER_ROOT` gives. A judgement."""
_THINNEST_JOURNAL = 2.0
"""mm; the least diameter of a journal, in any process. A judgement."""
_MOST_RING_OVERLAP = 2.0
"""mm, on the diameter; by how much the thrust ring is wider than the holes beside it. A
judgement."""
_SHAFT_OVER_RING = 10
"""The shaft's diameter over the thickness of its thrust ring. A judgement."""
_SEALING_FACE = 1 / 4
"""The least width of the inner rotor's face that seals outside the cover's recess, as a share of
the process's wall. A judgement."""


@dataclass(frozen=True)
class RotorBore:
    """The inner rotor's bore: a circle with one flat, or two, at `flat` from the axis."""

    diameter: float
    flat: float
    flats: int
    process: Process

    @property
    def over_flat(self) -> float:
        """What a calliper reads across the flat."""
        return self.flat + (self.flat if self.flats == 2 else self.diameter / 2)

    @property
    def play(self) -> float:
        """The play on the diameter, which lets the rotor slide along the shaft in its pocket."""
        return self.process.hole_allowance / 2

    def shaft_outline(self) -> Loop:
        return keying.flatted(self.diameter, self.flat, flats=self.flats)

    def hole_outline(self) -> Loop:
        relief = flat_relief(self.diameter, self.process)
        diameter, flat = self.diameter + self.play, self.flat + self.play / 2
        return keying.flatted(diameter, flat, relief, self.flats)

    def drawn_sizes(self, hole: bool) -> tuple[Size, ...]:
        """Return the drawing's dimensions for a `hole` or shaft with two flats; none for one."""
        if self.flats == 1:
            return ()
        loop, grade = (self.hole_outline(), "H8") if hole else (self.shaft_outline(), "h8")
        diameter, across = (size + self.play * hole for size in (self.diameter, self.over_flat))
        return (
            Size("Across two flats {}", across, grade, loop, complex(across / 2)),
            Size("Round of diameter {}", diameter, grade, loop, 0.5j * diameter),
        )

    @property
    def least_root_radius(self) -> float:
        """The root radius of the smallest inner rotor that has a whole wall round this bore."""
        return keying.outer_radius(self.hole_outline()) + self.process.wall


@dataclass(frozen=True)
class Shaft:
    """A shaft of `diameter` in the cover and its seal, with a seat that fills the rotor's `bore`.

    On a thin shaft the seat is a collar, which also locates it. A thick one is `stepped`: its
    closed end is turned down, and a thrust ring in a recess of the cover keeps it in.
    """

    diameter: float
    bore: RotorBore

    @property
    def process(self) -> Process:
        return self.bore.process

    @property
    def stepped(self) -> bool:
        return self.diameter / 2 + _JOURNAL_STEP > self.bore.flat + 1e-9

    @property
    def closed_end_diameter(self) -> float:
        """The diameter of the journal in the body's blind hole."""
        if not self.stepped:
            return self.diameter
        largest = 2 * (self.bore.flat - _JOURNAL_STEP)
        return math.floor(2 * largest) / 2  # in half millimetres

    @property
    def ring_diameter(self) -> float:
        """The diameter of a stepped shaft's thrust ring, which covers the holes beside it."""
        covered = max(self.diameter, self.bore.diameter) + self.process.hole_allowance
        return rounded_up(covered + min(self.process.wall, _MOST_RING_OVERLAP), 0.1)

    @property
    def recess_diameter(self) -> float:
        return self.ring_diameter + self.process.gap

    @property
    def recess_depth(self) -> float:
        """The thickness of a stepped shaft's thrust ring, and the depth of the recess for it."""
        thickness = max(self.process.thin_wall, self.diameter / _SHAFT_OVER_RING)
        return rounded_up(thickness) if self.stepped else 0.0

    @property
    def seal(self) -> LipSeal | None:
        return lip_seals().get(self.diameter)

    @property
    def least_root_radius(self) -> float:
        """The root radius of the smallest inner rotor that can take this shaft.

        It needs its wall, and some face outside the recess to seal on the cover.
        """
        sealing = self.recess_diameter / 2 + _SEALING_FACE * self.process.wall
        return max(self.bore.least_root_radius, sealing if self.stepped else 0.0)


@dataclass(frozen=True)
class ShaftChoices:
    """What the user chose for the shaft and the bore. `None` leaves a choice to the layout."""

    shaft_diameter: float | None
    bore: float | None
    bore_over_flat: float | None
    bore_flats: int


def plan_bore(gear: PinGear, process: Process, wanted: ShaftChoices) -> RotorBore:
    """Return the bore for rotors without a pump, or raise `Unfit`.

    It follows `bore` or else `shaft_diameter`. If neither is given, it is the one that a pump would
    have.
    """
    if wanted.bore:
        return _given_bore(gear, process, wanted, wanted.bore)
    if not wanted.shaft_diameter:
        return _usual_shaft(gear, process, wanted.bore_flats).bore

    def bore_for(diameter: float) -> RotorBore:
        return _with_usual_flat(diameter, wanted.bore_flats, process)

    _require_room(gear, bore_for, wanted.shaft_diameter, "SHAFT_TOO_THICK", "shaft_diameter")
    return _require_grip(bore_for(wanted.shaft_diameter))


def plan_shaft(gear: PinGear, process: Process, wanted: ShaftChoices) -> Shaft:
    """Return the pump's shaft, or raise `Unfit`."""
    flats, diameter = wanted.bore_flats, wanted.shaft_diameter
    if wanted.bore:
        bore = _given_bore(gear, process, wanted, wanted.bore)
        return _shaft_in(bore, gear, diameter)
    if not diameter:
        return _usual_shaft(gear, process, flats)

    def shaft_of(size: float) -> Shaft:
        """Return a shaft with a collar if the rotor has room, or else with a bore of its size."""
        collared = _collared(size, flats, process)
        plain = Shaft(size, _with_usual_flat(size, flats, process))
        fits = collared.least_root_radius <= gear.root_radius
        return collared if fits or not _journal_can_be_made(plain) else plain

    _require_room(gear, shaft_of, diameter, "SHAFT_TOO_THICK", "shaft_diameter")
    _require_grip(shaft_of(diameter).bore)
    return shaft_of(diameter)


def _thinnest_journal(process: Process) -> float:
    return max(_THINNEST_JOURNAL, rounded_up(2 * process.thin_wall))


def _stock_sizes(process: Process) -> list[float]:
    return [d for d in (*_UNSEALED_SHAFTS, *lip_seals()) if d >= _thinnest_journal(process)]


def _journal_can_be_made(shaft: Shaft) -> bool:
    return shaft.closed_end_diameter >= _thinnest_journal(shaft.process)


def _gripping_depth(process: Process) -> float:
    """Return the depth of a flat that still grips when both parts are made a little off."""
    return _LEAST_GRIP + process.hole_allowance + process.chamfer


def _collared(diameter: float, flats: int, process: Process) -> Shaft:
    """Return a shaft whose flats are on a collar, so that both journals keep its full diameter."""
    flat = diameter / 2 + _JOURNAL_STEP
    collar = rounded_up(2 * (flat + max(_FLAT_SHARE * diameter, _gripping_depth(process))))
    return Shaft(diameter, RotorBore(collar, flat, flats, process))


def _with_usual_flat(diameter: float, flats: int, process: Process) -> RotorBore:
    depth = rounded_up(max(flat_depth(diameter), _gripping_depth(process)), 0.05)
    return RotorBore(diameter, diameter / 2 - min(depth, _DEEPEST_FLAT * diameter), flats, process)


def _require_grip(bore: RotorBore) -> RotorBore:
    """Return the bore, or raise `Unfit` if its play lets the flat slip."""
    depth = bore.diameter / 2 - bore.flat
    check_key("the bore's flat", depth, bore.play, bore.process, "hole_allowance")
    return bore


def _usual_shaft(gear: PinGear, process: Process, flats: int) -> Shaft:
    """Return a stock shaft with a collar, of up to about a quarter of the root diameter."""
    shafts = [_collared(size, flats, process) for size in _stock_sizes(process)]
    fitting = [shaft for shaft in shafts if shaft.least_root_radius <= gear.root_radius]
    if not fitting:
        raise _rotor_too_small(gear, shafts[0], shafts[0].diameter)
    largest = max(_SHAFT_OVER_ROOT * gear.root_radius, _ALWAYS_USUAL)
    return ([shaft for shaft in fitting if shaft.diameter <= largest] or fitting[:1])[-1]


def _given_bore(
    gear: PinGear, process: Process, wanted: ShaftChoices, diameter: float
) -> RotorBore:
    """Return the bore of the diameter that the user gave, or raise `Unfit`."""
    flats, over_flat = wanted.bore_flats, wanted.bore_over_flat
    depth = None if over_flat is None else (diameter - over_flat) / flats
    if depth is not None:
        shallowest = process.hole_allowance / 2 + _LEAST_CATCH
        _check_flat(diameter, depth, flats, shallowest)

    def bore_for(size: float) -> RotorBore:
        if depth is None:
            return _with_usual_flat(size, flats, process)
        return RotorBore(size, size * (0.5 - depth / diameter), flats, process)

    _require_room(gear, bore_for, diameter, "BORE_TOO_LARGE", "bore")
    return _require_grip(bore_for(diameter))


def _check_flat(diameter: float, depth: float, flats: int, shallowest: float) -> None:
    """Raise `Unfit` if a flat of this depth is too shallow to drive, or leaves too little shaft."""
    key, deepest = "bore_over_flat", _DEEPEST_FLAT * diameter
    if depth < shallowest - 1e-9:
        limit = diameter - flats * shallowest
        message = f"Above {limit:.4g} mm the flat is too shallow to drive {a_size(diameter)} bore."
        raise Unfit("BAD_FLAT", key, limit, message, {key: None})
    if depth > deepest + 1e-9:
        limit = diameter - flats * deepest
        message = f"Below {limit:.4g} mm too little is left of {a_size(diameter)} shaft."
        raise Unfit("BAD_FLAT", key, limit, message, {key: above(limit)}, {key: None})


def _shaft_in(bore: RotorBore, gear: PinGear, diameter: float | None) -> Shaft:
    """Return the shaft for a given bore, or raise `Unfit`.

    Without a `diameter` it is the thickest, up to the bore's own size, that has a lip seal.
    """
    sizes = [size for size in reversed(lip_seals()) if size <= bore.diameter]
    shafts = [Shaft(size, bore) for size in (*sizes, *reversed(_UNSEALED_SHAFTS))]
    sound = [
        s for s in shafts if _journal_can_be_made(s) and s.least_root_radius <= gear.root_radius
    ]
    if not sound:
        least = (
            (_thinnest_journal(bore.process) + 2 * _JOURNAL_STEP) * bore.diameter / (2 * bore.flat)
        )
        message = (
            f"No journal of {_thinnest_journal(bore.process):g} mm, the thinnest that the pump can "
            "have, passes inside the bore's flat."
        )
        remedies = {"bore": above(least)}, {"bore_over_flat": None}, {"bore": None}
        raise Unfit("BORE_TOO_SMALL", "bore", least, message, *remedies, {"housing": False})
    if not diameter:
        return sound[0]
    _require_room(
        gear, lambda size: Shaft(size, bore), diameter, "SHAFT_TOO_THICK", "shaft_diameter"
    )
    return Shaft(diameter, bore)


def _require_room(
    gear: PinGear, sized: Callable[[float], Shaft | RotorBore], diameter: float, code: str, key: str
) -> None:
    """Raise `Unfit`, with the largest diameter that fits, if `diameter` is too large.

    `sized` makes the shaft or bore of any diameter, which must fit inside the inner rotor.
    """

    def fits(size: float) -> bool:
        return sized(float(size)).least_root_radius <= gear.root_radius

    if fits(diameter):
        return
    process, thinnest = sized(diameter).process, _UNSEALED_SHAFTS[0]
    if not fits(thinnest):
        raise _rotor_too_small(gear, sized(diameter), diameter)
    limit = float(bisect(lambda size: fits(float(size)), thinnest, diameter, steps=24))
    message = (
        f"Above {limit:.4g} mm the inner rotor has less than {process.wall:g} mm of wall, or no "
        "face left to seal on, inside its roots."
    )
    stock = max((size for size in _stock_sizes(process) if size < limit), default=below(limit))
    raise Unfit(code, key, limit, message, {key: stock}, {key: below(limit)})


def _rotor_too_small(gear: PinGear, inside: Shaft | RotorBore, diameter: float) -> Unfit:
    lack = inside.least_root_radius - gear.root_radius
    message = (
        f"The inner rotor is {2 * lack:.3g} mm too small to hold {a_size(diameter)} shaft "
        f"inside a wall of {inside.process.wall:g} mm."
    )
    key, limit = "pin_circle_diameter", 2 * gear.radius + 2 * lack
    return Unfit("NO_ROOM_FOR_SHAFT", key, limit, message, {key: above(limit)})
