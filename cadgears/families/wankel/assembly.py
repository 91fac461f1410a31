"""Every piece of an engine in its place, in the order in which it is put together.

The layers go up from the rear plate. A second rotor lies the other way up, so that both pairs of
timing gears are at the outer ends.
"""

import cmath
import math
from dataclasses import replace
from functools import partial

from cadgears.core.claims import Contact, Drivetrain, GearContact, Joint
from cadgears.core.intent import RUNNING_FIT, Member
from cadgears.core.mechanism import Mechanism, Supply
from cadgears.core.parts import Leaf, Part, Pose
from cadgears.families.common.layered_parts import mounting_face
from cadgears.families.wankel import fixed_parts, motion, moving_parts
from cadgears.families.wankel.layout import Layout
from cadgears.families.wankel.motion import HOUSING, ROTORS, SHAFT
from cadgears.families.wankel.recesses import SQUEEZE
from cadgears.geometry.outline import pattern
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.end_faces import top_face
from cadgears.hardware.kit import DOWN, UP, Kit
from cadgears.hardware.layers import PreparedLayer


class _EngineBuilder:
    """Collects an engine's parts, steps of assembly and claims, in the order of assembly."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.kit = Kit(layout.process)
        self.contacts: list[Contact] = []
        self.fixed_gears: list[Leaf] = []
        self.rotors: list[Leaf] = []
        self.meshes: list[GearContact] = []
        self.shaft = self.kit.add(moving_parts.shaft(layout), SHAFT)
        dotted = fixed_parts.crest_mark(layout)
        self.lobe = "the lobe with the dot" if dotted else "the lobe on +X"
        self.crank_seat = moving_parts.crank_seat(layout)
        thread = layout.casing.thread
        threaded = [0j] if self.crank_seat.screw else []
        self.crank_thread = thread.fit(self.kit, self.shaft, threaded, self.crank_seat.top, DOWN)
        self.parts = {
            "housing": fixed_parts.housing(layout),
            "fixed_gear": fixed_parts.fixed_gear(layout),
            "rotor": moving_parts.rotor(layout),
            "rotor_gear": moving_parts.rotor_gear(layout),
        }

    def _add(self, part: Part, member: str, place: Pose, count: int = 1) -> Leaf:
        """Add one copy of a part, numbered if the engine has several. Each rotor has `count`."""
        if count * self.layout.rotors == 1:
            return self.kit.add(part, member, place)
        return self.kit.add_numbered(part, member, [place])[0]

    def end_plate(self, part: Part, face: float, side: int, geared: bool) -> Leaf:
        """Add an end plate, with its bearing and, if `geared`, a fixed gear. Return the plate.

        Its inner face is at the height `face`, and it lies above (`side` +1) or below (-1) that.
        """
        kit, layout = self.kit, self.layout
        plate = kit.add(part, HOUSING, Pose(z=face))
        if bearing := layout.core.main.bearing:
            start = face + side * ((layout.flange_thickness if geared else 0) + layout.setback)
            place = Pose(z=min(start, start + side * bearing.width))
            mount = BearingMount(bearing, layout.process, "stands still")
            pressed = kit.add_numbered(mount.part("main_bearing"), HOUSING, [place])
            mount.install(kit, pressed, plate, self.shaft)
            kit.slide(pressed, plate, side, f"Press a main bearing home in {plate.name}.")
        else:
            kit.mate([self.shaft], plate, RUNNING_FIT)
        if not geared:
            return plate
        gear = self._add(self.parts["fixed_gear"], HOUSING, Pose(z=face, flipped=side > 0))
        kit.slide(
            gear,
            plate,
            side,
            f"Push {gear.part.name} into {plate.name}, its flange flush; grease will hold it.",
        )
        self.fixed_gears.append(gear)
        return plate

    def housing(self, ready: PreparedLayer, face: float) -> tuple[Leaf, PreparedLayer]:
        """Screw a housing onto the plate below. Return it, and its threads for the plate above."""
        lower, upper = self.layout.casing.clamps
        width = self.layout.width
        housing = self._add(self.parts["housing"], HOUSING, Pose(z=face))
        self.kit.openings += fixed_parts.openings(self.layout, housing)
        prepared = upper.prepare(self.kit, housing, face + width)
        lower.close(self.kit, housing, width, ready, "housing_screw")
        return housing, prepared

    def rotor(self, number: int, housing: Leaf) -> Leaf:
        """Put a rotor into its housing, with its bearings, gear and seals. Return its gear."""
        kit, layout, member = self.kit, self.layout, ROTORS[number]
        inward = DOWN if number else UP
        eccentric = layout.core.eccentric
        face = (layout.top if number else 0) + inward * layout.end_float / 2
        place = Pose(z=face, flipped=bool(number))
        rotor = self._add(self.parts["rotor"], member, place)
        self.rotors.append(rotor)
        self._mount_rotor(rotor, inward)
        gear = self._add(self.parts["rotor_gear"], member, place)
        kit.slide(
            gear, rotor, inward, f"Push {gear.part.name} into the rotor, flush with its face."
        )
        if number:
            text = (
                f"{'Press' if eccentric.bearing else 'Slide'} the second rotor onto its eccentric, "
                f"gear up and the middle of a flank toward {self.lobe}."
            )
        else:
            text = f"Put the rotor in, gear down, with any apex in the crest of {self.lobe}."
        kit.slide(rotor, housing, DOWN, f"Grease the gear and the faces. {text}")
        self._seal(rotor, housing)
        return gear

    def _mount_rotor(self, rotor: Leaf, inward: int) -> None:
        """Press in the rotor's bearings. The first goes `inward` from the face with the gear."""
        kit, eccentric, face = self.kit, self.layout.core.eccentric, rotor.place.z
        if not eccentric.bearing:
            kit.mate([self.shaft], rotor, RUNNING_FIT)
            return
        mount = BearingMount(eccentric.bearing, self.layout.process, "turns with shaft")
        part = mount.part("rotor_bearing")
        heights = moving_parts.bearing_heights(self.layout)
        for direction, z in zip((inward, -inward), heights, strict=False):
            at = Pose(z=face + z if inward == UP else face - z - mount.width)
            bearing = self._add(part, rotor.member, at, eccentric.rows)
            mount.install(kit, [bearing], rotor, self.shaft)
            kit.slide(bearing, rotor, direction, f"Press a {part.name} home in the rotor.")

    def _seal(self, rotor: Leaf, housing: Leaf) -> None:
        """Put in any apex seals, and claim that they or the rotor's apexes follow the bore."""
        kit, layout, bore, seal = self.kit, self.layout, self.layout.bore, self.layout.seal
        clearance = layout.process.clearance
        name = f"apexes on the bore of {housing.name}"
        if seal is None:
            centre, radius = layout.rotor.apex()
            # A corner that the clearance has cut back is furthest from the bore on the bore's axes.
            gap = max(clearance, bore.radius + bore.shift - centre - radius)
            spots = pattern(bore.apexes, 2 * centre)
            self.contacts.append(
                Contact(
                    name,
                    track=housing,
                    followers=(rotor,),
                    radius=radius,
                    gap=gap,
                    least=bore.apexes,
                    clearance=clearance,
                    spots=spots,
                )
            )
            return

        def at_apexes(part: Part, radius: float) -> list[Leaf]:
            z = housing.place.z + layout.end_float / 2
            places = [Pose(at, cmath.phase(at), z) for at in pattern(bore.apexes, 2 * radius)]
            return kit.add_numbered(part, rotor.member, places)

        behind = seal.floor + SQUEEZE * seal.thickness / 2
        springs = at_apexes(moving_parts.seal_spring(layout, seal), behind)
        kit.slide(
            springs, housing, DOWN, "Stand a seal_spring at the bottom of each slot of the rotor."
        )
        blades = at_apexes(moving_parts.apex_seal(layout, seal), bore.radius)
        kit.slide(
            blades, housing, DOWN, "Slide an apex_seal in front of each, its tip on the bore."
        )
        self.contacts.append(
            Contact(
                name,
                track=housing,
                followers=tuple(blades),
                radius=bore.shift,
                gap=0.0,
                least=bore.apexes,
            )
        )

    def claim_mesh(self, ring: Leaf) -> None:
        """Claim that a rotor's gear stays in mesh with the last fixed gear that was put in."""
        fixed = self.fixed_gears[-1]
        gears, half = self.layout.gears, self.layout.rotor_gear_width / 2
        level = fixed.place.z + (-half if fixed.place.flipped else half)
        self.meshes.append(
            GearContact(
                f"{ring.name} on {fixed.name}",
                turning=(ring,),
                held=fixed,
                level=level,
                period=math.tau / gears.fixed.count,
                clearance=gears.clearance,
                gap=gears.clearance,
                backlash=gears.backlash,
            )
        )

    def crank(self) -> None:
        """Add the crank, screwed to the shaft if that has a thread, and otherwise glued."""
        kit, end = self.kit, self.crank_seat
        crank = kit.add(moving_parts.crank(self.layout), SHAFT, Pose(z=end.bottom))
        if end.screw:
            kit.slide(crank, self.shaft, DOWN, "Put the crank on the shaft's flat.")
            end.screw.fit(
                kit, "plate_screw", self.crank_thread, [0j], end.top, DOWN, "Screw the crank on."
            )
        else:
            kit.slide(crank, self.shaft, DOWN, "Glue the crank onto the shaft's flat.")
            kit.joints.append(Joint("bond", crank, self.shaft))
            kit.supplies.append(Supply("adhesive", "Adhesive for the crank"))


def mechanism(layout: Layout) -> Mechanism:
    """Return the engine's parts in their places, with their motion and the claims about them."""
    engine = _EngineBuilder(layout)
    kit = engine.kit
    lower, upper = layout.casing.clamps
    twin = layout.rotors > 1
    rear = engine.end_plate(fixed_parts.rear_plate(layout), 0.0, DOWN, geared=True)
    housing, prepared = engine.housing(lower.prepare(kit, rear, 0.0), 0.0)
    ring = engine.rotor(0, housing)
    engine.claim_mesh(ring)
    pressed = layout.core.main.bearing or layout.core.eccentric.bearing
    text = (
        f"{'Press' if pressed else 'Slide'} eccentric_shaft down through the rotor, "
        f"its flat and its lower eccentric toward {engine.lobe}."
    )
    kit.slide(engine.shaft, rear, DOWN, text)
    if twin:
        middle = kit.add(fixed_parts.middle_plate(layout), HOUSING, Pose(z=layout.width))
        face = layout.width + layout.middle_plate_thickness
        ready = lower.prepare(kit, middle, face)
        upper.close(kit, middle, layout.middle_plate_thickness, prepared, "middle_screw")
        housing, prepared = engine.housing(ready, face)
        ring = engine.rotor(1, housing)
    front = engine.end_plate(fixed_parts.front_plate(layout), layout.top, UP, geared=twin)
    if twin:
        engine.claim_mesh(ring)
    text = "Press front_plate over the shaft and onto the dowels."
    upper.close(
        kit,
        front,
        layout.end_plate_thickness,
        prepared,
        "plate_screw",
        text if layout.core.main.bearing else "",
    )
    engine.crank()
    kit.supply_grease()
    kit.members += [
        Member(HOUSING, "ground"),
        Member(SHAFT, "input", HOUSING),
        Member(ROTORS[0], "output", SHAFT),
        Member(ROTORS[1], "idle", SHAFT),
    ]
    casing, underside = layout.casing, -layout.end_plate_thickness
    kit.face(mounting_face(HOUSING, underside, casing.thread.size, casing.mounting_centres))
    kit.face(top_face("output", engine.shaft))
    whole = kit.mechanism(
        motion=partial(motion.poses, layout.bore),
        cycle=math.tau * layout.bore.apexes,
        contacts=engine.contacts,
        drivetrain=Drivetrain(engine.shaft, engine.rotors[0], rear, layout.backlash),
        ground=rear,
        end_float=layout.axial_play,
    )
    return replace(whole, meshes=tuple(engine.meshes))
