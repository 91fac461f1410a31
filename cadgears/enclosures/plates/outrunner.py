"""An outrunner behind a drive of plies.

    drive | base | standoffs round the hub, rotor and stator | plate

The hub's plies are screwed to the rotor and slide on the flat of the input shaft, so the motor's
bearings do not fight the drive's.
"""

import math
from dataclasses import dataclass

from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.catalog.motors import Outrunner, TappedCircle
from cadgears.catalog.processes import Process
from cadgears.catalog.washers import Washer, low_headed, washer
from cadgears.core.findings import Unfit, above
from cadgears.core.parts import FIXED_COLOUR, INPUT_COLOUR, STEEL_COLOUR, Leaf, Part, Pose
from cadgears.core.words import a_size
from cadgears.enclosures.common.hole_notes import spacing_note
from cadgears.enclosures.plates.rim import HousingRim
from cadgears.enclosures.plates.shaft import PlyShaft
from cadgears.geometry.outline import Loop, circle, pattern
from cadgears.geometry.pockets import scalloped
from cadgears.geometry.shapes import Stack, prism
from cadgears.hardware.kit import DOWN, HOUSING, UP, Kit
from cadgears.hardware.mounting import head_radius
from cadgears.hardware.outrunner_parts import add_outrunner
from cadgears.hardware.plies import (
    add_plies,
    add_washers,
    close_hole,
    declare_sliding,
    lay,
    nut_angle,
    packed_screw,
    plies_for,
)
from cadgears.hardware.rotor_hub import rotor_holes
from cadgears.hardware.screws import Screw, hexagon
from cadgears.stages.pin.crank import SHAFT

_POSTS = 4
"""The number of standoffs."""
_PLATE_SHARE = 1 / 16
"""The thickness of the base and of the stator's plate, as a share of the motor's diameter."""
_POST_SHARE = 1 / 24
"""The diameter of the standoffs' thread, as a share of the motor's. A judgement."""
_POST_STEP = 5.0
"""mm; between the lengths in which standoffs are sold."""
_ROTOR_CLEAR = 1.5
"""mm; between the rotor and whatever stands still."""
_THINNEST_POST = 3
"""mm; the smallest thread of a standoff, M3. A judgement."""
_THINNEST_PLATE = 1.5
"""The least thickness of the base and of the stator's plate, in walls. A judgement."""
_SHORT_OF_MIDDLE = 0.5
"""mm; a screw ends this far short of a standoff's middle, so that two never meet."""
_BORE_MARGIN = 0.5
"""mm; by how much the hole in the stator's plate is wider than a through bore. A judgement."""


def plate_plies(motor: Outrunner, process: Process) -> int:
    """Return how many plies make the cage's base, and likewise its stator's plate."""
    return plies_for(
        max(_PLATE_SHARE * motor.diameter, _THINNEST_PLATE * process.wall), process.sheet
    )


def _screw_into(holes: TappedCircle, grip: float) -> tuple[Screw, tuple[Washer, ...]]:
    """Return the screw that clamps `grip` mm to a motor's `holes`, with any washers it needs."""
    size = low_headed(screw_sizes()[holes.screw])
    return packed_screw(size, grip, (min(size.diameter, holes.depth), holes.depth))


@dataclass(frozen=True)
class PlyRotorHub:
    """The hub of plies that joins an outrunner's rotor to the shaft.

    `collar` plies go round the rotor's pilot, and the rest round the shaft.
    """

    collar: int
    plies: int
    radius: float
    screw: Screw
    washers: tuple[Washer, ...]


@dataclass(frozen=True)
class PlyMotorCage:
    """The two plates and the standoffs that hold an outrunner's stator."""

    motor: Outrunner
    shaft: PlyShaft
    rim: HousingRim
    hub: PlyRotorHub
    back: float
    """The height of the housing's rear face, on which the base lies."""
    throat: float
    """The radius of the hole in the base."""
    size: ScrewSize
    """The standoffs' thread."""
    posts: tuple[complex, ...]
    """Their centres."""
    length: float
    """Their length."""

    @property
    def process(self) -> Process:
        return self.shaft.crank.process

    @property
    def plies(self) -> int:
        return plate_plies(self.motor, self.process)

    @property
    def thickness(self) -> float:
        return self.plies * self.process.sheet

    @property
    def stator(self) -> float:
        """The height of the stator's face."""
        return round(self.back - self.thickness - self.length, 9)

    @property
    def rotor(self) -> float:
        """The height of the rotor's face."""
        return self.stator + self.motor.length

    @property
    def shaft_end(self) -> float:
        """The height of the shaft's end, just short of the rotor's pilot or face."""
        return self.rotor + self.hub.collar * self.process.sheet + self.process.gap

    @property
    def reach(self) -> float:
        """The radius round the plates' ears."""
        return abs(self.posts[0]) + washer(self.size).diameter / 2 + self.process.wall

    @property
    def stator_holes(self) -> tuple[complex, ...]:
        stator = self.motor.stator
        return pattern(stator.count, stator.diameter, math.pi / stator.count)

    def _plate(self, name: str, core: float, holes: list[Loop], text: str) -> list[Part]:
        """Return the plies of a plate that is whole to the radius `core`, with the posts' ears."""
        ear = self.reach - abs(self.posts[0])
        bosses = [(at, ear) for at in self.posts]
        core = max(core, abs(self.posts[0]) - ear)
        outline = scalloped(self.reach, core, bosses, 0.0)
        holes += [circle(close_hole(self.size.diameter, self.process), at) for at in self.posts]
        shape = Stack((prism(outline, 0, self.process.sheet, holes),))
        return [Part(name, shape, text, FIXED_COLOUR, hardened=False, group="housing")] * self.plies

    def _hub_parts(self) -> list[Part]:
        crank, hub, rotor = self.shaft.crank, self.hub, self.motor.rotor
        width = close_hole(hub.screw.size.diameter, self.process)
        holes = [circle(width, at) for at in rotor_holes(self.motor, 0.0)]
        note = f"{rotor.count} holes for {hub.screw.size.name} on {a_size(rotor.diameter)} circle"

        def ply(name: str, bore: Loop, text: str) -> Part:
            shape = Stack((prism(circle(2 * hub.radius), 0, self.process.sheet, [bore, *holes]),))
            return Part(
                name,
                shape,
                f"{text}; {note}",
                INPUT_COLOUR,
                material=crank.material,
                hardened=False,
                group="shaft",
            )

        text = f"Ply of the rotor's hub, with a shaped hole for the {crank.core:g} mm shaft"
        found = [ply("motor_hub", crank.section(bore=True), text)] * (hub.plies - hub.collar)
        if hub.collar:
            bore = circle(self.motor.pilot + crank.fit)
            found[:0] = [ply("motor_collar", bore, "Centres the hub on the rotor")] * hub.collar
        return found

    def add_base(self, kit: Kit, drive: Leaf) -> list[Leaf]:
        """Put the base, with its standoffs, on the back of the `drive`. Return those."""
        size, under = self.size, self.back - self.thickness
        holes = [circle(2 * self.throat), *self.rim.through_holes()]
        parts = self._plate("motor_base", self.rim.radius, holes, "Carries the motor's standoffs")
        body = prism(hexagon(size.nut), 0, self.length, [circle(size.tap_drill)])
        text = f"Hexagon standoff {size.name} x {self.length:g} mm, with a thread in each end"
        part = Part("motor_post", Stack((body,)), text, STEEL_COLOUR, "buy", "any_steel")
        with kit.behind_the_drive():
            base = add_plies(kit, parts, HOUSING, under)
            lay(kit, base[1:], base[0], "Stack the plies of {}, with the holes in line.")
            places = [Pose(at, nut_angle(at), self.stator) for at in self.posts]
            posts = kit.many(part, HOUSING, places)
            kit.slide(posts, base[0], UP, "Hold a motor_post under each ear of motor_base.")
            self._screw_to_posts(kit, posts, under, DOWN, "Screw motor_base to the posts.")
            kit.slide(base[0], drive, UP, "Put motor_base on the back of the drive.")
        return posts

    def _screw_to_posts(
        self, kit: Kit, posts: list[Leaf], face: float, way: int, text: str
    ) -> None:
        """Screw a plate to the standoffs. Each screw may take up nearly half of one."""
        spacer, reach = washer(self.size), (self.size.diameter, self.length / 2 - _SHORT_OF_MIDDLE)
        screw, more = packed_screw(self.size, self.thickness + spacer.thickness, reach)
        outside = face - way * self.thickness
        add_washers(kit, [spacer, *more], self.posts, outside, posts[0], "on each ear", way)
        screw.fit(kit, "motor_post_screw", posts, self.posts, face, way, text)

    def add_motor(self, kit: Kit, posts: list[Leaf], shaft: Leaf) -> None:
        """Put the motor, with its hub, on the `shaft`, and hold its stator from the `posts`."""
        motor, hub, holes, sheet = self.motor, self.hub, self.stator_holes, self.process.sheet
        screw, washers = _screw_into(motor.stator, self.thickness)
        passage, size = self.shaft.crank.passage, screw.size
        cuts = [circle(stator_opening(motor, self.process))]
        cuts += [circle(size.clearance_hole, at) for at in holes]
        text = f"Carries the stator; {len(holes)} holes for {size.name} {spacing_note(holes)}"
        parts = self._plate("motor_plate", abs(holes[0]) + size.head, cuts, text)
        with kit.behind_the_drive():
            stator, rotor = add_outrunner(
                kit, motor, self.stator, holes, 0.0, passage, (HOUSING, SHAFT)
            )
            plies, centres = (
                add_plies(kit, self._hub_parts(), SHAFT, self.rotor),
                rotor_holes(motor, 0.0),
            )
            lay(kit, plies, rotor, "Lay {} on the rotor, with the holes in line.")
            top = self.rotor + hub.plies * sheet
            add_washers(kit, hub.washers, centres, top, rotor, "on each hole of the hub")
            text = "Screw the hub to the rotor, with thread locker; nudge it until it runs true."
            hub.screw.fit(
                kit, "motor_rotor_screw", [rotor] * len(centres), centres, self.rotor, DOWN, text
            )
            declare_sliding(kit, [shaft], plies[-1:])
            text = "Push the hub onto the input shaft, with the motor's wires between two posts."
            kit.slide(rotor, posts[0], UP, text)
            plate = add_plies(kit, parts, HOUSING, self.stator - self.thickness)
            lay(kit, plate, posts[0], "Lay {} on the posts.", UP)
            self._screw_to_posts(kit, posts, self.stator, UP, "Screw motor_plate to the posts.")
            back = self.stator - self.thickness
            add_washers(kit, washers, holes, back, posts[0], "on each hole for the stator", UP)
            text = (
                "Screw the stator to motor_plate; turn the rotor as you tighten, to let it settle."
            )
            screw.fit(
                kit, "motor_stator_screw", [stator] * len(holes), holes, self.stator, UP, text
            )
        kit.supply_thread_locker()


def stator_opening(motor: Outrunner, process: Process) -> float:
    """Return the diameter of the hole in the stator's plate: the most that its screws allow."""
    size = screw_sizes()[motor.stator.screw]
    return motor.stator.diameter - max(size.head, size.clearance_hole + 2 * process.thin_wall)


def _plan_hub(motor: Outrunner, shaft: PlyShaft) -> PlyRotorHub:
    """Size the rotor's hub. It grips as much of the shaft as a cam does, so it is as strong."""
    crank, process, rotor = shaft.crank, shaft.crank.process, motor.rotor
    collar = plies_for(motor.pilot_height, process.sheet) if motor.pilot else 0
    plies = collar + plies_for(shaft.thickness + process.gap, process.sheet)
    screw, washers = _screw_into(rotor, plies * process.sheet)
    head = max(screw.size.head, washer(screw.size).diameter * bool(washers))
    hole = screw.size.diameter + 2 * process.backed_wall
    if rotor.diameter < (
        least := max(crank.core + head, max(crank.core, motor.pilot) + hole) + 2 * crank.fit
    ):
        key = "motor.rotor_circle_diameter"
        message = (
            f"The rotor's screws, on {a_size(rotor.diameter)} circle, leave its hub no room round "
            f"the {crank.core:g} mm input shaft and any pilot."
        )
        raise Unfit("NO_ROTOR_HUB", key, least, message, {key: above(least)})
    radius = math.ceil(rotor.diameter + max(head, hole) + process.gap) / 2
    return PlyRotorHub(collar, plies, radius, screw, washers)


def plan_cage(
    motor: Outrunner, shaft: PlyShaft, rim: HousingRim, throat: float, tip: float, lowest: float
) -> PlyMotorCage:
    """Return the cage that holds an outrunner behind the housing, or raise `Unfit`.

    The housing's screws end at the height `tip`, and the carrier at `lowest`. The hub goes up into
    the housing's `throat`, if that radius is wide enough.
    """
    process, hub = shaft.crank.process, _plan_hub(motor, shaft)
    needed = (
        max(motor.axle, motor.bore and max(motor.bore, shaft.crank.passage) + _BORE_MARGIN)
        + process.gap
    )
    if (short := needed - stator_opening(motor, process)) > 0:
        key = "motor.stator_circle_diameter"
        message = (
            f"The stator's screws leave no hole of {needed:.3g} mm in its plate, for the axle."
        )
        raise Unfit(
            "NO_MOTOR_SEAT", key, None, message, {key: above(motor.stator.diameter + short)}
        )
    sizes = [size for size in screw_sizes().values() if size.diameter >= _THINNEST_POST]
    size = next((s for s in sizes if s.diameter >= _POST_SHARE * motor.diameter), sizes[-1])
    under, bolt = shaft.face - plate_plies(motor, process) * process.sheet, rim.mount_screw
    # The user's own bolts end behind the base too, with a head or a nut.
    bolts = min(tip, under - washer(bolt).thickness - bolt.diameter)
    ceiling = lowest if hub.radius + _ROTOR_CLEAR <= throat else min(bolts, lowest)
    heads = hub.screw.grip + hub.screw.size.head_height
    rotor = min(ceiling - heads, bolts) - _ROTOR_CLEAR
    length = _POST_STEP * math.ceil((under - rotor + motor.length) / _POST_STEP - 1e-9)
    # The heads on the base stand beside the housing, where a key reaches them.
    radius = max(
        max(motor.diameter / 2, hub.radius) + _ROTOR_CLEAR + head_radius(size),
        rim.radius + process.gap + washer(size).diameter / 2,
    )
    posts = pattern(_POSTS, math.ceil(2 * radius), math.pi / _POSTS)
    return PlyMotorCage(motor, shaft, rim, hub, shaft.face, throat, low_headed(size), posts, length)
