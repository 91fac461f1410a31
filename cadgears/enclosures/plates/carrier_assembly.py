"""Puts the carrier of a drive of plies together, with its bearings and the shaft's journals."""

from collections.abc import Sequence
from dataclasses import replace

from cadgears.core.parts import STEEL_COLOUR, Leaf, Part, Pose
from cadgears.enclosures.common.joinery import SLEEVE_PLAY
from cadgears.enclosures.plates.carrier import PlyPlate
from cadgears.enclosures.plates.layout import PlatesLayout
from cadgears.geometry.shapes import Stack, tube
from cadgears.hardware.input_end import plain_end
from cadgears.hardware.kit import DOWN, HOUSING, UP, Kit
from cadgears.hardware.plies import (
    add_nuts,
    add_plies,
    add_washers,
    bond,
    declare_sliding,
    laminate,
    lay,
    pin_part,
)
from cadgears.hardware.screws import Screw
from cadgears.stages.pin.crank import SHAFT
from cadgears.stages.pin.motion import CARRIER


class CarrierAssembly:
    """The carrier's plies and bearings while they are put together, over the housing's `base`."""

    def __init__(self, kit: Kit, layout: PlatesLayout, base: Leaf) -> None:
        self.kit, self.layout, self.base = kit, layout, base
        stackup, carrier = layout.stackup, layout.carrier
        self.rear = add_plies(kit, carrier.parts(front=False), CARRIER, carrier.back)
        self.front = add_plies(kit, carrier.parts(front=True), CARRIER, stackup.top)
        heights = stackup.lips[0], stackup.lips[1] - carrier.main.width
        self.mains = kit.add_numbered(
            carrier.main.part("main_bearing"), HOUSING, [Pose(z=z) for z in heights]
        )
        places = [Pose(z=stackup.bottom - carrier.input_mount.width), Pose(z=stackup.top)]
        self.inputs = kit.add_numbered(carrier.input_mount.part("input_bearing"), CARRIER, places)
        self.cam_dowels: list[Leaf] = []

    def add_journals(self) -> list[list[Leaf]]:
        """Return the plies of the rear journal and of the front one; none on a rod."""
        shaft, sheet = self.layout.shaft, self.kit.process.sheet
        heights = [[z + k * sheet for k in range(shaft.journal_plies)] for z in shaft.journals]
        parts = [shaft.ply(None, z) for z in (*heights[0], *heights[1])]
        names = [part.name for part in parts]
        leaves = [
            (self.kit.add_copies if names.count(part.name) == 1 else self.kit.add_numbered)(
                part, SHAFT, [Pose(z=z)]
            )[0]
            for part, z in zip(parts, (*heights[0], *heights[1]), strict=True)
        ]
        return [leaves[: shaft.journal_plies], leaves[shaft.journal_plies :]]

    def _stack(self, plies: Sequence[Leaf], plate: PlyPlate, name: str) -> None:
        """Start a plate of the carrier with its lowest ply and its dowels."""
        kit = self.kit
        first = plies[0]
        laminate(kit, plies)
        if plate.dowel:
            z = first.place.z + (plate.plies * kit.process.sheet - plate.dowel.length) / 2
            dowels = kit.add_numbered(
                pin_part(name, plate.dowel), CARRIER, [Pose(at, z=z) for at in plate.dowels]
            )
            kit.slide(dowels, first, DOWN, f"Bond each {name} into {first.part.name}.")
            bond(kit, dowels, first)
            declare_sliding(kit, dowels, plies[1:])

    def _input_bearing(self, plies: Sequence[Leaf], journal: Sequence[Leaf], front: bool) -> None:
        """Bond an input bearing into the front or rear plate, and into it any journal's plies."""
        kit = self.kit
        bearing = self.inputs[1 if front else 0]
        way = UP if front else DOWN
        inner = plies[0 if front else -1]
        kit.slide(
            bearing, inner, way, f"Bond an input_bearing into {inner.part.name}, flush with it."
        )
        bond(kit, [bearing], inner)
        declare_sliding(kit, [bearing], [inner])
        if journal:
            text = (
                "Bond {} into that bearing, flush with its inner face and with the holes in line."
            )
            lay(kit, journal[::-way], inner, text, way)
            laminate(kit, journal)
            bond(kit, [journal[0 if front else -1]], bearing)

    def add_rear_plate(self, journal: Sequence[Leaf]) -> tuple[list[Leaf], Leaf | None]:
        """Make the rear plate and stand it in its bearing. Return its nuts, and any rod."""
        layout, kit, carrier, shaft = self.layout, self.kit, self.layout.carrier, self.layout.shaft
        first = self.rear[0]
        rod = None
        self._stack(self.rear, carrier.rear, "rear_dowel")
        lay(kit, self.rear[1:], first, "Bond {} onto that ply, with the holes in line.")
        text = "Bond a {} under each screw's hole of that plate; keep the threads clean."
        host = self.rear[-carrier.rear.clamped]
        nuts = add_nuts(
            kit, carrier.size, host, centres=carrier.output.centres(), face=carrier.nut, text=text
        )
        self._input_bearing(self.rear, journal, front=False)
        if journal:
            z = layout.stackup.middle - shaft.dowel.length / 2
            places = [Pose(at, z=z) for at in shaft.sections.dowel_centres]
            self.cam_dowels = kit.add_numbered(pin_part("cam_dowel", shaft.dowel), SHAFT, places)
            text = f"Bond each cam_dowel into the journal, {layout.stackup.bottom - z:.3g} mm deep."
            kit.slide(self.cam_dowels, first, DOWN, text)
            bond(kit, self.cam_dowels, journal[-1])
        else:
            end = plain_end(shaft.sections.core, min(layout.housing.tip, carrier.lowest)).bottom
            rod = kit.add(shaft.rod(layout.cage.shaft_end if layout.cage else end), SHAFT)
            out = layout.stackup.top + carrier.input_mount.width - layout.stackup.bottom
            text = f"Bond input_shaft into that bearing, with {out:.3g} mm standing out above it."
            kit.slide(rod, first, DOWN, text)
            bond(kit, [rod], self.inputs[0])
            declare_sliding(kit, [self.inputs[1]], [rod])
        kit.slide(first, self.base, DOWN, "Lower the rear plate into the main bearing.")
        return nuts, rod

    def add_sleeves(self) -> list[Leaf]:
        """Stand the output pins on the rear plate, with their washers, and return them."""
        kit, stackup, carrier = self.kit, self.layout.stackup, self.layout.carrier
        centres = carrier.output.centres()
        rear = self.rear[-1]
        add_washers(
            kit,
            washers=[stackup.foot],
            centres=centres,
            face=stackup.bottom,
            onto=rear,
            where="on each screw's hole",
        )
        length = round(stackup.top - stackup.bottom - 2 * stackup.foot.thickness, 6)
        diameter = carrier.output.diameter
        bore = carrier.size.diameter + SLEEVE_PLAY
        text = f"Steel spacer sleeve, {bore:g} x {diameter:g} x {length:g} mm"
        text += "; or cut them from tube, all to one length"
        part = Part(
            "output_pin",
            shape=Stack((tube(diameter, 0, length, bore),)),
            description=text,
            colour=STEEL_COLOUR,
            source="buy",
            material="any_steel",
        )
        z = stackup.bottom + stackup.foot.thickness
        sleeves = kit.add_numbered(part, CARRIER, [Pose(at, z=z) for at in centres])
        text = "Stand an output_pin on each washer, with a dab of grease to keep it over the hole."
        kit.slide(sleeves, rear, DOWN, text)
        add_washers(
            kit,
            washers=stackup.end_shims,
            centres=centres,
            face=z,
            onto=rear,
            where="on each output_pin",
        )
        return sleeves

    def add_front_plate(self, journal: Sequence[Leaf], mates: Sequence[Leaf]) -> None:
        """Make the front plate, lower it onto the shaft, and screw it to the nuts in `mates`."""
        kit, carrier, stackup = self.kit, self.layout.carrier, self.layout.stackup
        flange = carrier.flange
        first = self.front[0]
        centres = carrier.output.centres()
        add_washers(
            kit,
            washers=[stackup.foot],
            centres=centres,
            face=stackup.top - stackup.foot.thickness,
            onto=self.rear[-1],
            where="on top of each output_pin",
        )
        self._stack(self.front, carrier.front, "front_dowel")
        over = carrier.nut_plies.stop
        text = "Bond {} onto that ply, with the holes in line."
        lay(kit, self.front[1:over], first, text)
        held = self.front[over - 1]
        nuts = add_nuts(
            kit,
            flange.thread.size,
            host=held,
            centres=flange.holes,
            face=carrier.flange_nut,
            text=f"Bond a {{}} into each hexagon of {held.part.name}, flush with its top.",
        )
        kit.steps[-1] = replace(kit.steps[-1], direction=DOWN)
        bond(kit, nuts, held)
        lay(kit, self.front[over:], first, text)
        self._input_bearing(self.front, journal, front=True)
        declare_sliding(kit, self.cam_dowels, journal[:1])
        text = "Grease the lobes and the output pins, and lower the front plate onto the shaft."
        kit.slide(first, self.base, DOWN, text)
        screw = Screw(
            carrier.size, carrier.length, carrier.head - carrier.nut, carrier.size.nut_height
        )
        text = "Screw the carrier's plates together through the output pins, crosswise and gently."
        screw.fit(
            kit,
            name="carrier_screw",
            mates=mates,
            centres=centres,
            face=carrier.nut,
            direction=DOWN,
            text=text,
        )
