"""Works out every size of a Wankel engine. The first housing runs from z = 0 to `width`."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit, above, below
from cadgears.families.common.layered_parts import claimed_end_float
from cadgears.families.wankel import chambers
from cadgears.families.wankel.casing import CasingChoices, EngineCasing, plan_casing
from cadgears.families.wankel.core import Core, HubRoom, JournalChoices, plan_core
from cadgears.families.wankel.outlines import check_rotor
from cadgears.families.wankel.profiles import Bore, Rotor, largest_wheel
from cadgears.families.wankel.recesses import (
    POCKET_WIDTH,
    ApexSeal,
    Pocket,
    plan_pocket,
    pocket_cutters,
)
from cadgears.families.wankel.timing import TimingGears, plan_gears
from cadgears.geometry.numeric import Floats, bisect
from cadgears.hardware.allowance_checks import check_key, check_press_fits
from cadgears.hardware.layers import DOWEL_FLOAT, slip_allowance, thinnest_layer
from cadgears.hardware.rounding import rounded_up
from cadgears.stages.teeth.roots import Roots

_SHALLOWEST_POCKET = 0.02
"""mm; a shallower pocket is left out."""
_WIDTH_OVER_GEAR = 5
"""The housing's width over the largest usual face width of the timing gears. A judgement."""
_GEAR_WIDTH_IN_MODULES = 5
"""The largest usual face width of the timing gears, in modules. A judgement."""
_NARROWEST_MESH = 1
"""mm; the least width of the teeth that is left in mesh beside the running gap. A judgement."""
_LEAST_OVERLAP = 0.01
"""mm; the least by which the rotor gear's teeth must overlap a bearing to hold it in."""
_JUST_UNDER = 0.999
"""Keeps a size on the safe side of a limit that was found by a search."""
_WHEEL_OVER_STOCK = 4
"""The largest grinding wheel's diameter over the most grinding stock. With that much stock, a wheel
half as large still fits."""


@dataclass(frozen=True)
class EngineChoices:
    """What the user asked for beyond the bore. `None` leaves a choice to the layout."""

    width: float
    rotors: int
    compression_ratio: float | None
    apex_seals: bool | None
    gear_teeth: int | None
    roots: Roots
    wheel_diameter: float | None
    grinding_stock: float
    core: JournalChoices
    casing: CasingChoices


@dataclass(frozen=True)
class Layout:
    """Every solved size of a Wankel engine, in mm."""

    process: Process
    rotor: Rotor
    rotors: int
    width: float
    end_float: float
    gears: TimingGears
    rotor_gear_width: float
    core: Core
    seal: ApexSeal | None
    pocket: Pocket | None
    casing: EngineCasing
    grinding_wheel_diameter: float
    grinding_stock: float

    @property
    def bore(self) -> Bore:
        return self.rotor.bore

    @property
    def rotor_width(self) -> float:
        return self.width - self.end_float

    @property
    def pocket_ends(self) -> tuple[float, float]:
        """The heights at which the pockets begin and end, in the rotor's frame."""
        land = (1 - POCKET_WIDTH) / 2 * self.rotor_width
        return land, self.rotor_width - land

    @property
    def pocket_volume(self) -> float:
        area = self.pocket.cutter.area(self.pocket.depth) if self.pocket else 0.0
        return area * POCKET_WIDTH * self.rotor_width

    @property
    def dead_volume(self) -> float:
        """The volume that the pocket and the clearance add to every chamber, in mm3."""
        return self.pocket_volume + chambers.clearance_area(self.rotor) * self.width

    @property
    def setback(self) -> float:
        """How far a bearing, or the fixed gear's teeth, stay from a face that moves past them."""
        return self.process.gap / 2

    @property
    def flange_thickness(self) -> float:
        return rounded_up(max(self.process.wall, self.rotor_gear_width / 2))

    @property
    def end_plate_thickness(self) -> float:
        main = self.core.main
        journal = (
            self.setback + main.bearing.width + self.process.wall if main.bearing else main.size / 2
        )
        return rounded_up(max(self.flange_thickness + journal, self.middle_plate_thickness))

    @property
    def middle_plate_thickness(self) -> float:
        clamp = self.casing.clamps.lower
        dowels = clamp.pin.length + DOWEL_FLOAT + self.process.thin_wall
        return rounded_up(max(thinnest_layer(clamp.thread), dowels))

    @property
    def top(self) -> float:
        """The height of the last housing's upper face."""
        return self.rotors * self.width + (self.rotors - 1) * self.middle_plate_thickness

    @property
    def sliding_sizes(self) -> tuple[float, ...]:
        """Every size that `hole_allowance` can change, directly or by the room that it leaves."""
        core, slot = self.core, self.seal.slot_width if self.seal else 0.0
        journals = (core.main.size, core.main.seat, core.eccentric.size, core.eccentric.seat)
        return (*journals, slot, slip_allowance(self.process))

    @property
    def backlash(self) -> float:
        """Radians; the rotor's free turn with the shaft held, from the teeth and from both lugs."""
        gears, core = self.gears, self.core
        fixed = core.gear_flange.free_turn * gears.fixed.count / gears.ring.count
        return gears.backlash + core.gear_outside.free_turn + fixed

    @property
    def axial_play(self) -> float:
        """The most that any part can move along the axis: a loose bearing, plus the end floats.

        A rotor's bearing that the rotor's gear does not hold in can slide on as far as the fixed
        gear.
        """
        behind_teeth = self.core.eccentric.seat / 2 > self.gears.ring.radii[0] + _LEAST_OVERLAP
        loose = self.setback * (1 if behind_teeth else 2)
        return claimed_end_float(loose + 2 * self.end_float)


@lru_cache(maxsize=64)
def lay_out(rotor: Rotor, process: Process, chosen: EngineChoices) -> Layout:
    """Size the engine from the inside out, or raise `Unfit`."""
    check_rotor(rotor)
    end_float = 0.0 if process.name == "exact" else process.end_float
    gears = plan_gears(rotor.bore, process, chosen.gear_teeth)
    gears = gears.rounded(chosen.roots)
    usual = min(chosen.width / _WIDTH_OVER_GEAR, _GEAR_WIDTH_IN_MODULES * gears.module)
    gear_width = rounded_up(max(usual, _NARROWEST_MESH + process.gap))
    behind = chosen.width - end_float - gear_width
    room = HubRoom(
        rotor=rotor,
        gears=gears,
        process=process,
        hub_radius=rotor.inradius - process.wall,
        depth_behind_gear=behind,
        rotors=chosen.rotors,
    )
    core = plan_core(room, chosen.core)
    casing = plan_casing(rotor.bore, chosen.width, process, chosen.casing)
    pocket = _pocket(room, chosen, POCKET_WIDTH * (chosen.width - end_float))
    # The pockets leave less room for the rotor's hub, so size the journals again.
    if pocket:
        core = plan_core(replace(room, hub_radius=room.hub_radius - pocket.depth), chosen.core)
    sealed = process.name != "exact" if chosen.apex_seals is None else chosen.apex_seals
    seal = ApexSeal(rotor, process) if sealed else None
    _check_apex(rotor, core, seal)
    check_press_fits(process, "seat_allowance", "press_allowance")
    check_key(
        "a gear's lug", core.gear_outside.lug, core.gear_outside.play, process, "seat_allowance"
    )
    return Layout(
        process=process,
        rotor=rotor,
        rotors=chosen.rotors,
        width=chosen.width,
        end_float=end_float,
        gears=gears,
        rotor_gear_width=gear_width,
        core=core,
        seal=seal,
        pocket=pocket,
        casing=casing,
        grinding_wheel_diameter=_grinding_wheel(
            rotor.bore, chosen.wheel_diameter, chosen.grinding_stock
        ),
        grinding_stock=chosen.grinding_stock,
    )


def _pocket(room: HubRoom, chosen: EngineChoices, height: float) -> Pocket | None:
    """Return the pocket, `height` along the axis, that gives the compression ratio."""
    key, ratio, rotor = "compression_ratio", chosen.compression_ratio, room.rotor
    if ratio is None:
        return None
    least, most = (area + chambers.clearance_area(rotor) for area in chambers.extremes(rotor.bore))
    if ratio > (limit := most / least):
        message = f"Even without pockets this bore and clearance give only {limit:.4g}."
        raise Unfit("RATIO_TOO_HIGH", key, limit, message, {key: below(limit)}, {key: None})

    def leaves_hub(depth: Floats | float) -> bool:
        try:
            plan_core(replace(room, hub_radius=room.hub_radius - float(depth)), chosen.core)
        except Unfit:
            return False
        return True

    # A pocket adds the same volume to a chamber at its smallest and at its largest.
    share = height / chosen.width
    pocket = plan_pocket(rotor, ((most - least) / (ratio - 1) - least) / share)
    if pocket and leaves_hub(pocket.depth):
        return pocket if pocket.depth >= _SHALLOWEST_POCKET else None
    # No such pocket fits. Find the deepest that does, and the ratio that it gives, for the message.
    deepest = _JUST_UNDER * float(bisect(leaves_hub, 0.0, room.hub_radius, steps=14))
    area = share * max(
        cutter.area(min(cutter.deepest, deepest)) for cutter in pocket_cutters(rotor)
    )
    limit = (most + area) / (least + area)
    message = f"Below {limit:.4g} the pockets would reach the rotor's hub, or its apexes."
    raise Unfit("POCKETS_TOO_DEEP", key, limit, message, {key: above(limit)}, {key: None})


def _check_apex(rotor: Rotor, core: Core, seal: ApexSeal | None) -> None:
    """Raise `Unfit` if the gear's lug, which points at an apex, nears a flank or a seal's slot."""
    thin, bore = core.gear_outside.process.thin_wall, rotor.bore
    flank = rotor.flank(np.linspace(0, bore.mid_flank, 129))
    socket = core.gear_outside.outline(socket=True).points(0.02)
    if np.abs(flank[:, None] - socket).min() < thin:
        message = "The rotor is too small to hold the lug of its timing gear."
        raise Unfit("NO_ROOM_FOR_SHAFT", "generating_radius", None, message)
    if seal and seal.floor < core.gear_outside.reach + thin:
        message = (
            f"The slots for apex seals {seal.thickness:g} mm thick would reach the rotor's gear."
        )
        raise Unfit("NO_ROOM_FOR_SEALS", "apex_seals", None, message, {"apex_seals": False})


def _grinding_wheel(bore: Bore, wanted: float | None, stock: float) -> float:
    """Return the wheel's diameter, or raise `Unfit` if it would gouge the bore."""
    largest = _JUST_UNDER * largest_wheel(bore)
    if stock >= (most := largest / _WHEEL_OVER_STOCK):
        message = f"Stock of {stock:g} mm leaves no bore for a wheel to follow."
        raise Unfit("WHEEL_GOUGES", "grinding_stock", most, message, {"grinding_stock": None})
    limit = largest - 2 * stock
    wheel = wanted or float(f"{min(bore.radius / 2, limit / 2):.1g}")  # rounded to one digit
    if wheel > limit:
        message = (
            f"A wheel over {limit:.4g} mm cannot follow the bore's tightest curve, and gouges."
        )
        raise Unfit(
            "WHEEL_GOUGES", "wheel_diameter", limit, message, {"wheel_diameter": below(limit)}
        )
    return wheel
