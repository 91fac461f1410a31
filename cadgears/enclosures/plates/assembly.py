"""Every piece of a drive of plies in its place, in the order in which it is put together."""

from dataclasses import replace
from typing import NamedTuple

from cadgears.core.claims import Frame
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Pose
from cadgears.enclosures.plates.carrier_assembly import CarrierAssembly
from cadgears.enclosures.plates.discs import add_disc
from cadgears.enclosures.plates.housing import lip_plies
from cadgears.enclosures.plates.layout import PlatesLayout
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
from cadgears.stages.pin import wheels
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
        self.layout = layout
        self.kit = Kit(layout.stage.process)
        kit, stackup, housing = self.kit, layout.stackup, layout.housing
        plies = add_plies(kit, housing.parts(), HOUSING, housing.back)
        front = len(plies) - housing.facing_plies - lip_plies(layout.stage) - stackup.seat_plies
        self.below = plies[: front - stackup.ring_plies]
        self.ring = plies[front - stackup.ring_plies : front]
        self.above = plies[front:]
        self.base = plies[0]
        self.carrier = CarrierAssembly(kit, layout, self.base)

    def mechanism(self) -> Mechanism:
        layout, kit, stage = self.layout, self.kit, self.layout.stage
        self._base()
        journals = self.carrier.add_journals()
        nuts, core = self.carrier.add_rear_plate(journals[0])
        sleeves = self.carrier.add_sleeves()
        discs = [self._disc(j) for j in range(stage.choices.discs)]
        pins = self._ring()
        self.carrier.add_front_plate(journals[1], nuts)
        posts = self._close()
        if layout.cage and core:
            layout.cage.add_motor(kit, posts, core)
        self._declare_faces()

        # In the claims, a disc is represented by its first ply and the ring ply nearest in height.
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
            carrier=self.carrier.front[-1],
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
        """Stack the housing's plies up to the rear main bearing, and fit any motor."""
        kit, housing, base = self.kit, self.layout.housing, self.base
        places = [Pose(at, z=housing.back) for at in housing.rim.dowels]
        dowels = kit.add_numbered(pin_part("housing_dowel", housing.dowel), HOUSING, places)
        text = f"Bond each housing_dowel into {base.part.name}, flush with its back."
        kit.slide(dowels, base, DOWN, text)
        bond(kit, dowels, base)
        declare_sliding(
            kit,
            dowels,
            [*self.below[1:], *self.ring, *self.above[: self.layout.stackup.seat_plies]],
        )
        plate = housing.motor.plies if housing.motor else 1
        lay(kit, self.below[1:plate], base, "Thread the other {} onto the dowels.")
        if housing.motor:
            housing.motor.add(kit, base, self.layout.shaft.sections.passage)
        lay(kit, self.below[plate:], base, "Thread {} onto the dowels.")
        kit.slide(self.carrier.mains[0], base, DOWN, "Lay a main_bearing in bearing_seat.")

    def _disc(self, j: int) -> _Disc:
        """Put disc j together, and lower it onto the shaft with the shims above it."""
        layout, kit, stackup = self.layout, self.kit, self.layout.stackup
        disc, cams, pins = add_disc(kit, layout, j)
        declare_sliding(kit, self.carrier.cam_dowels, cams)
        text = f"Lower {disc.part.name} onto the shaft and the output pins"
        if j:
            text += ", with its dots up and over the dot of the first"
        kit.slide(disc, self.base, DOWN, f"{text}.")
        last = j == layout.stage.choices.discs - 1
        top = layout.stage.spans[j][1] + kit.process.end_float / 2
        shims = stackup.end_shims if last else stackup.shims_between
        add_washers(
            kit,
            washers=shims,
            centres=layout.carrier.output.centres(),
            face=top,
            onto=self.carrier.rear[-1],
            where="on each output_pin",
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
        z = layout.stackup.middle - pin.length / 2
        places = [Pose(at, z=z) for at in wheels.pin_centres(layout.stage)]
        pins = kit.add_numbered(pin_part("ring_pin", pin), HOUSING, places)
        how = "Bond" if layout.stage.bonded else "With grease, stick"
        kit.slide(pins, self.base, DOWN, f"{how} a ring_pin into each socket of pin_wheel.")
        if layout.stage.bonded:
            bond(kit, pins, self.ring[len(self.ring) // 2])
        return pins

    def _close(self) -> list[Leaf]:
        """Put the front of the housing on and screw it up. Return any outrunner's standoffs."""
        layout, kit, housing, base = self.layout, self.kit, self.layout.housing, self.base
        kit.slide(
            self.carrier.mains[1], base, DOWN, "Put the other main_bearing on the front plate."
        )
        cover = len(self.above) - housing.facing_plies
        lay(kit, self.above[:cover], base, "Lay {} on top, with the holes in line.")
        lay(kit, self.above[cover:], base, "Bond {} onto that, with the holes in line.")
        laminate(kit, self.above[cover - 1 :])
        seat = layout.stackup.seat_plies
        flange_plies = int(layout.stackup.flanged)
        declare_sliding(
            kit, self.carrier.mains[:1], [self.below[-seat], self.carrier.rear[-1 - flange_plies]]
        )
        declare_sliding(
            kit, self.carrier.mains[1:], [self.above[seat - 1], self.carrier.front[flange_plies]]
        )
        posts = layout.cage.add_base(kit, base) if layout.cage else []
        spacer, centres = housing.washer, housing.rim.screws
        back = housing.back - housing.cage_base
        where = f"on each of the {len(centres)} holes for the housing's screws"
        add_washers(
            kit, [spacer] * housing.washers, centres, face=housing.top, onto=base, where=where
        )
        add_washers(
            kit,
            washers=[spacer],
            centres=centres,
            face=back,
            onto=base,
            where="under each of those holes",
            way=UP,
        )
        start = back - spacer.thickness
        text = "Hold a {} under each of those washers."
        nuts = add_nuts(kit, housing.screw.size, host=base, centres=centres, face=start, text=text)
        text = "Screw the housing together, crosswise and gently, while you turn the drive."
        housing.screw.fit(
            kit,
            name="housing_screw",
            mates=nuts,
            centres=centres,
            face=start,
            direction=DOWN,
            text=text,
        )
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
