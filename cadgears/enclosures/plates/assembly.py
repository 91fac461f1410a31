"""Every piece of a drive of plies in its place, in the order in which it is put together."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from cadgears.core.claims import Frame
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import STEEL_COLOUR, Leaf, Part, Pose
from cadgears.enclosures.common.joinery import SLEEVE_PLAY
from cadgears.enclosures.plates.carrier import PlyPlate
from cadgears.enclosures.plates.discs import add_disc
from cadgears.enclosures.plates.housing import lip_plies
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
from cadgears.stages.pin import wheels
from cadgears.stages.pin.crank import SHAFT
from cadgears.stages.pin.motion import CARRIER


class Plates(PlatesLayout):
    """A reducer whose made parts are all cut from one thickness of sheet."""

    def mechanism(self) -> Mechanism:
        return _Assembly(self).mechanism()


class _Disc(NamedTuple):
    """A disc in the assembly: its first ply, its cam's first ply, and any ring pins of its own."""

    ply: Leaf
    cam: Leaf
    ring_pins: list[Leaf]


class _Assembly:
    """A drive of plies while it is put together, upward from the motor.

    The ring's plies go on after the discs.
    """

    def __init__(self, layout: PlatesLayout) -> None:
        self.layout, self.kit = layout, Kit(layout.stage.process)
        kit, pile, housing, carrier = self.kit, layout.pile, layout.housing, layout.carrier
        plies = add_plies(kit, housing.parts(), HOUSING, housing.back)
        front = len(plies) - housing.facing - lip_plies(layout.stage) - pile.seat
        self.below, self.ring = plies[: front - pile.ring], plies[front - pile.ring : front]
        self.above, self.base = plies[front:], plies[0]
        self.rear = add_plies(kit, carrier.parts(front=False), CARRIER, carrier.back)
        self.front = add_plies(kit, carrier.parts(front=True), CARRIER, pile.top)
        heights = pile.lips[0], pile.lips[1] - carrier.main.width
        self.mains = kit.many(
            carrier.main.part("main_bearing"), HOUSING, [Pose(z=z) for z in heights]
        )
        places = [Pose(z=pile.bottom - carrier.input.width), Pose(z=pile.top)]
        self.inputs = kit.many(carrier.input.part("input_bearing"), CARRIER, places)
        self.cam_dowels: list[Leaf] = []

    def mechanism(self) -> Mechanism:
        layout, kit, stage = self.layout, self.kit, self.layout.stage
        self._base()
        journals = self._journals()
        nuts, core = self._rear_plate(journals[0])
        sleeves = self._sleeves()
        discs = [self._disc(j) for j in range(stage.choices.discs)]
        pins = self._ring()
        self._front_plate(journals[1], nuts)
        posts = self._close()
        if layout.cage and core:
            layout.cage.add_motor(kit, posts, core)
        self._declare_faces()

        # Each disc's first ply stands for it, with the ply of the ring that it shares most with.
        beside = [
            min(self.ring, key=lambda ply: abs(ply.place.z - disc.ply.place.z)) for disc in discs
        ]
        ring_pins = [
            disc.ring_pins or pins or [ply if stage.gear.side > 0 else disc.ply]
            for disc, ply in zip(discs, beside, strict=True)
        ]
        whole = wheels.reducer_mechanism(
            kit,
            stage,
            shaft=core or discs[0].cam,
            carrier=self.front[-1],
            ring=beside[0],
            discs=[disc.ply for disc in discs],
            ring_pins=ring_pins,
            output_pins=[sleeves] * len(discs),
            backlash=layout.backlash,
            end_float=layout.end_float,
            rings=beside,
        )
        # A washer may move across its screw, whose thread is drawn at the tap drill's size.
        size, retention = layout.housing.screw.size, whole.retention
        assert retention
        radial = max(retention.radial, layout.housing.washer.bore - size.tap_drill)
        return replace(whole, retention=replace(retention, radial=radial))

    def _base(self) -> None:
        """Stack the housing as far as the rear main bearing, on any motor."""
        kit, housing, base = self.kit, self.layout.housing, self.base
        places = [Pose(at, z=housing.back) for at in housing.rim.dowels]
        dowels = kit.many(pin_part("housing_dowel", housing.dowel), HOUSING, places)
        text = f"Bond each housing_dowel into {base.part.name}, flush with its back."
        kit.slide(dowels, base, DOWN, text)
        bond(kit, dowels, base)
        declare_sliding(
            kit, dowels, [*self.below[1:], *self.ring, *self.above[: self.layout.pile.seat]]
        )
        plate = housing.motor.plies if housing.motor else 1
        lay(kit, self.below[1:plate], base, "Thread the other {} onto the dowels.")
        if housing.motor:
            housing.motor.add(kit, base, self.layout.shaft.crank.passage)
        lay(kit, self.below[plate:], base, "Thread {} onto the dowels.")
        kit.slide(self.mains[0], base, DOWN, "Lay a main_bearing in bearing_seat.")

    def _journals(self) -> list[list[Leaf]]:
        """Return the plies of the rear journal and of the front one; none on a rod."""
        shaft, sheet = self.layout.shaft, self.kit.process.sheet
        heights = [[z + k * sheet for k in range(shaft.journal_plies)] for z in shaft.journals]
        parts = [shaft.ply(None, z) for z in (*heights[0], *heights[1])]
        names = [part.name for part in parts]
        leaves = [
            (self.kit.some if names.count(part.name) == 1 else self.kit.many)(
                part, SHAFT, [Pose(z=z)]
            )[0]
            for part, z in zip(parts, (*heights[0], *heights[1]), strict=True)
        ]
        return [leaves[: shaft.journal_plies], leaves[shaft.journal_plies :]]

    def _stack(self, plies: Sequence[Leaf], plate: PlyPlate, name: str) -> None:
        """Start a plate of the carrier with its lowest ply and its dowels."""
        kit, first = self.kit, plies[0]
        laminate(kit, plies)
        if plate.dowel:
            z = first.place.z + (plate.plies * kit.process.sheet - plate.dowel.length) / 2
            dowels = kit.many(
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

    def _rear_plate(self, journal: Sequence[Leaf]) -> tuple[list[Leaf], Leaf | None]:
        """Make the rear plate and stand it in its bearing. Return its nuts, and any rod."""
        layout, kit, carrier, shaft = self.layout, self.kit, self.layout.carrier, self.layout.shaft
        first, rod = self.rear[0], None
        self._stack(self.rear, carrier.rear, "rear_dowel")
        lay(kit, self.rear[1:], first, "Bond {} onto that ply, with the holes in line.")
        text = "Bond a {} under each screw's hole of that plate; keep the threads clean."
        host = self.rear[-carrier.rear.clamped]
        nuts = add_nuts(kit, carrier.size, host, carrier.output.centres(), carrier.nut, text)
        self._input_bearing(self.rear, journal, front=False)
        if journal:
            z = layout.pile.middle - shaft.dowel.length / 2
            places = [Pose(at, z=z) for at in shaft.crank.dowel_centres]
            self.cam_dowels = kit.many(pin_part("cam_dowel", shaft.dowel), SHAFT, places)
            text = f"Bond each cam_dowel into the journal, {layout.pile.bottom - z:.3g} mm deep."
            kit.slide(self.cam_dowels, first, DOWN, text)
            bond(kit, self.cam_dowels, journal[-1])
        else:
            end = plain_end(shaft.crank.core, min(layout.housing.tip, carrier.lowest)).bottom
            rod = kit.one(shaft.rod(layout.cage.shaft_end if layout.cage else end), SHAFT)
            out = layout.pile.top + carrier.input.width - layout.pile.bottom
            text = f"Bond input_shaft into that bearing, with {out:.3g} mm standing out above it."
            kit.slide(rod, first, DOWN, text)
            bond(kit, [rod], self.inputs[0])
            declare_sliding(kit, [self.inputs[1]], [rod])
        kit.slide(first, self.base, DOWN, "Lower the rear plate into the main bearing.")
        return nuts, rod

    def _sleeves(self) -> list[Leaf]:
        """Stand the output pins on the rear plate, with their washers, and return them."""
        kit, pile, carrier = self.kit, self.layout.pile, self.layout.carrier
        centres, rear = carrier.output.centres(), self.rear[-1]
        add_washers(kit, [pile.foot], centres, pile.bottom, rear, "on each screw's hole")
        length = round(pile.top - pile.bottom - 2 * pile.foot.thickness, 6)
        diameter, bore = carrier.output.diameter, carrier.size.diameter + SLEEVE_PLAY
        text = f"Steel spacer sleeve, {bore:g} x {diameter:g} x {length:g} mm"
        text += "; or cut them from tube, all to one length"
        part = Part(
            "output_pin",
            Stack((tube(diameter, 0, length, bore),)),
            text,
            STEEL_COLOUR,
            "buy",
            "any_steel",
        )
        z = pile.bottom + pile.foot.thickness
        sleeves = kit.many(part, CARRIER, [Pose(at, z=z) for at in centres])
        text = "Stand an output_pin on each washer, with a dab of grease to keep it over the hole."
        kit.slide(sleeves, rear, DOWN, text)
        add_washers(kit, pile.ends, centres, z, rear, "on each output_pin")
        return sleeves

    def _disc(self, j: int) -> _Disc:
        """Put disc j together, and lower it onto the shaft with the shims above it."""
        layout, kit, pile = self.layout, self.kit, self.layout.pile
        disc, cams, pins = add_disc(kit, layout, j)
        declare_sliding(kit, self.cam_dowels, cams)
        text = f"Lower {disc.part.name} onto the shaft and the output pins"
        if j:
            text += ", with its dots up and over the dot of the first"
        kit.slide(disc, self.base, DOWN, f"{text}.")
        last = j == layout.stage.choices.discs - 1
        top = layout.stage.spans[j][1] + kit.process.end_float / 2
        shims = pile.ends if last else pile.between
        add_washers(
            kit, shims, layout.carrier.output.centres(), top, self.rear[-1], "on each output_pin"
        )
        return _Disc(disc, cams[0], pins)

    def _ring(self) -> list[Leaf]:
        """Thread the ring's plies on, and return any dowels in their sockets."""
        layout, kit, pin = self.layout, self.kit, self.layout.ring_pin
        lay(
            kit,
            self.ring,
            self.base,
            "Thread {} onto the dowels, turning the input until the lobes pass.",
        )
        if pin is None or layout.stage.gear.side < 0:
            return []
        z = layout.pile.middle - pin.length / 2
        places = [Pose(at, z=z) for at in wheels.pin_centres(layout.stage)]
        pins = kit.many(pin_part("ring_pin", pin), HOUSING, places)
        how = "Bond" if layout.stage.bonded else "With grease, stick"
        kit.slide(pins, self.base, DOWN, f"{how} a ring_pin into each socket of pin_wheel.")
        if layout.stage.bonded:
            bond(kit, pins, self.ring[len(self.ring) // 2])
        return pins

    def _front_plate(self, journal: Sequence[Leaf], mates: Sequence[Leaf]) -> None:
        """Make the front plate, lower it onto the shaft, and screw it to the nuts in `mates`."""
        kit, carrier, pile = self.kit, self.layout.carrier, self.layout.pile
        first, flange, centres = self.front[0], carrier.flange, carrier.output.centres()
        add_washers(
            kit,
            [pile.foot],
            centres,
            pile.top - pile.foot.thickness,
            self.rear[-1],
            "on top of each output_pin",
        )
        self._stack(self.front, carrier.front, "front_dowel")
        text, over = "Bond {} onto that ply, with the holes in line.", carrier.nut_plies.stop
        lay(kit, self.front[1:over], first, text)
        held = self.front[over - 1]
        nuts = add_nuts(
            kit,
            flange.thread.size,
            held,
            flange.holes,
            carrier.flange_nut,
            f"Bond a {{}} into each hexagon of {held.part.name}, flush with its top.",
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
        screw.fit(kit, "carrier_screw", mates, centres, carrier.nut, DOWN, text)

    def _close(self) -> list[Leaf]:
        """Put the front of the housing on and screw it up. Return any outrunner's standoffs."""
        layout, kit, housing, base = self.layout, self.kit, self.layout.housing, self.base
        kit.slide(self.mains[1], base, DOWN, "Put the other main_bearing on the front plate.")
        cover = len(self.above) - housing.facing
        lay(kit, self.above[:cover], base, "Lay {} on top, with the holes in line.")
        lay(kit, self.above[cover:], base, "Bond {} onto that, with the holes in line.")
        laminate(kit, self.above[cover - 1 :])
        seat, journal = layout.pile.seat, int(layout.pile.flanged)
        declare_sliding(kit, self.mains[:1], [self.below[-seat], self.rear[-1 - journal]])
        declare_sliding(kit, self.mains[1:], [self.above[seat - 1], self.front[journal]])
        posts = layout.cage.add_base(kit, base) if layout.cage else []
        spacer, centres, back = housing.washer, housing.rim.screws, housing.back - housing.base
        where = f"on each of the {len(centres)} holes for the housing's screws"
        add_washers(kit, [spacer] * housing.washers, centres, housing.top, base, where)
        add_washers(kit, [spacer], centres, back, base, "under each of those holes", UP)
        start, text = back - spacer.thickness, "Hold a {} under each of those washers."
        nuts = add_nuts(kit, housing.screw.size, base, centres, start, text)
        text = "Screw the housing together, crosswise and gently, while you turn the drive."
        housing.screw.fit(kit, "housing_screw", nuts, centres, start, DOWN, text)
        return posts

    def _declare_faces(self) -> None:
        """State the faces that the user bolts to: the output, the mount and any bare input."""
        layout, kit, housing = self.layout, self.kit, self.layout.housing
        by_ring, carrier = layout.stage.choices.ring_output, layout.carrier
        kit.face(carrier.frame("mount" if by_ring else "output", CARRIER))
        kit.face(housing.frame("output" if by_ring else "mount"))
        if not housing.motor:
            member, z = (CARRIER, carrier.back) if by_ring else (HOUSING, housing.back)
            kit.face(Frame("input", member, Pose(z=z, flipped=True)))
