"""An outrunner behind a drive of plies.

    drive | base | standoffs round the hub, rotor and stator | plate

The hub's plies are screwed to the rotor and slide on the flat of the input shaft, so the motor's
bearings do not fight the drive's.
"""

import math
from dataclasses import dataclass

from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.catalog.motors import Outrunner
from cadgears.catalog.processes import Process
from cadgears.catalog.washers import low_headed, washer
from cadgears.core.findings import Unfit, above
from cadgears.core.parts import FIXED_COLOUR, STEEL_COLOUR, Leaf, Part, Pose
from cadgears.enclosures.common.hole_notes import spacing_note
from cadgears.enclosures.plates.rim import HousingRim
from cadgears.enclosures.plates.rotor_hub import PlyRotorHub, plan_ply_hub, screw_into
from cadgears.enclosures.plates.shaft import PlyShaft
from cadgears.geometry.outline import Loop, circle, pattern
from cadgears.geometry.pockets import scalloped
from cadgears.geometry.shapes import Stack, prism
from cadgears.hardware.kit import DOWN, HOUSING, UP, Kit
from cadgears.hardware.motor_cage import ROTOR_CLEAR
from cadgears.hardware.mounting import head_radius
from cadgears.hardware.outlines import hexagon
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
from cadgears.stages.pin.crank import SHAFT

_POSTS = 4
"""The number of standoffs."""
_PLATE_SHARE = 1 / 16
"""The thickness of the base and of the stator's plate, as a share of the motor's diameter."""
_POST_SHARE = 1 / 24
"""The diameter of the standoffs' thread, as a share of the motor's. A judgement."""
_POST_STEP = 5.0
"""mm; between the lengths in which standoffs are sold."""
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
    """The standoffs' centres."""
    length: float
    """The standoffs' length."""

    @property
    def process(self) -> Process:
        return self.shaft.sections.process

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

    def _plate(
        self, name: str, core: float, holes: list[Loop], text: str, note: str = ""
    ) -> list[Part]:
        """Return the plies of a plate that is whole to the radius `core`, with the posts' ears."""
        ear = self.reach - abs(self.posts[0])
        bosses = [(at, ear) for at in self.posts]
        core = max(core, abs(self.posts[0]) - ear)
        outline = scalloped(self.reach, core, bosses, 0.0)
        holes += [circle(close_hole(self.size.diameter, self.process), at) for at in self.posts]
        shape = Stack((prism(outline, 0, self.process.sheet, holes),))
        ply = Part(name, shape, text, FIXED_COLOUR, hardened=False, group="housing")
        return [ply.with_notes(note)] * self.plies

    def add_base(self, kit: Kit, drive: Leaf) -> list[Leaf]:
        """Put the cage's base on the back of the `drive`, and return its standoffs."""
        size = self.size
        under = self.back - self.thickness
        holes = [circle(2 * self.throat), *self.rim.through_holes()]
        parts = self._plate("motor_base", self.rim.radius, holes, "Carries the motor's standoffs")
        body = prism(hexagon(size.nut), 0, self.length, [circle(size.tap_drill)])
        text = f"Hexagon standoff {size.name} x {self.length:g} mm, with a thread in each end"
        part = Part(
            "motor_post",
            shape=Stack((body,)),
            description=text,
            colour=STEEL_COLOUR,
            source="buy",
            material="any_steel",
        )
        with kit.behind_the_drive():
            base = add_plies(kit, parts, HOUSING, under)
            lay(kit, base[1:], base[0], "Stack the plies of {}, with the holes in line.")
            places = [Pose(at, nut_angle(at), self.stator) for at in self.posts]
            posts = kit.add_numbered(part, HOUSING, places)
            kit.slide(posts, base[0], UP, "Hold a motor_post under each ear of motor_base.")
            self._screw_to_posts(kit, posts, under, DOWN, "Screw motor_base to the posts.")
            kit.slide(base[0], drive, UP, "Put motor_base on the back of the drive.")
        return posts

    def _screw_to_posts(
        self, kit: Kit, posts: list[Leaf], face: float, way: int, text: str
    ) -> None:
        """Screw a plate to the standoffs. Each screw ends short of its standoff's middle."""
        spacer = washer(self.size)
        reach = (self.size.diameter, self.length / 2 - _SHORT_OF_MIDDLE)
        screw, more = packed_screw(self.size, self.thickness + spacer.thickness, reach)
        outside = face - way * self.thickness
        add_washers(
            kit,
            washers=[spacer, *more],
            centres=self.posts,
            face=outside,
            onto=posts[0],
            where="on each ear",
            way=way,
        )
        screw.fit(
            kit,
            name="motor_post_screw",
            mates=posts,
            centres=self.posts,
            face=face,
            direction=way,
            text=text,
        )

    def add_motor(self, kit: Kit, posts: list[Leaf], shaft: Leaf) -> None:
        """Put the motor, with its hub, on the `shaft`, and hold its stator from the `posts`."""
        with kit.behind_the_drive():
            stator, rotor = add_outrunner(
                kit,
                self.motor,
                stator_face=self.stator,
                stator_holes=self.stator_holes,
                flat_angle=0.0,
                passage=self.shaft.sections.passage,
                members=(HOUSING, SHAFT),
            )
            declare_sliding(kit, [shaft], self._add_hub(kit, rotor)[-1:])
            text = "Push the hub onto the input shaft, with the motor's wires between two posts."
            kit.slide(rotor, posts[0], UP, text)
            self._add_stator_plate(kit, posts, stator)
        kit.supply_thread_locker()

    def _add_hub(self, kit: Kit, rotor: Leaf) -> list[Leaf]:
        """Screw the hub's plies to the `rotor`, and return them."""
        hub = self.hub
        plies = add_plies(kit, hub.parts(self.motor, self.shaft.sections), SHAFT, self.rotor)
        centres = rotor_holes(self.motor, 0.0)
        lay(kit, plies, rotor, "Lay {} on the rotor, with the holes in line.")
        top = self.rotor + hub.plies * self.process.sheet
        add_washers(kit, hub.washers, centres, top, onto=rotor, where="on each hole of the hub")
        hub.screw.fit(
            kit,
            name="motor_rotor_screw",
            mates=[rotor] * len(centres),
            centres=centres,
            face=self.rotor,
            direction=DOWN,
            text="Screw the hub to the rotor, with thread locker; nudge it until it runs true.",
        )
        return plies

    def _add_stator_plate(self, kit: Kit, posts: list[Leaf], stator: Leaf) -> None:
        """Screw the rear plate to the `posts`, and the `stator` to that plate."""
        screw, washers = screw_into(self.motor.stator, self.thickness)
        holes, size = self.stator_holes, screw.size
        cuts = [circle(stator_opening(self.motor, self.process))]
        cuts += [circle(size.clearance_hole, at) for at in holes]
        text = "Carries the stator"
        note = f"{len(holes)} holes for {size.name} {spacing_note(holes)}"
        parts = self._plate("motor_plate", abs(holes[0]) + size.head, cuts, text, note)
        back = self.stator - self.thickness
        plate = add_plies(kit, parts, HOUSING, back)
        lay(kit, plate, posts[0], "Lay {} on the posts.", UP)
        self._screw_to_posts(kit, posts, self.stator, UP, "Screw motor_plate to the posts.")
        where = "on each hole for the stator"
        add_washers(kit, washers, holes, back, onto=posts[0], where=where, way=UP)
        text = "Screw the stator to motor_plate; turn the rotor as you tighten, to let it settle."
        screw.fit(
            kit,
            name="motor_stator_screw",
            mates=[stator] * len(holes),
            centres=holes,
            face=self.stator,
            direction=UP,
            text=text,
        )


def stator_opening(motor: Outrunner, process: Process) -> float:
    """Return the diameter of the hole in the stator's plate: the most that its screws allow."""
    size = screw_sizes()[motor.stator.screw]
    return motor.stator.diameter - max(size.head, size.clearance_hole + 2 * process.thin_wall)


def plan_cage(
    motor: Outrunner, shaft: PlyShaft, rim: HousingRim, throat: float, tip: float, lowest: float
) -> PlyMotorCage:
    """Return the cage that holds an outrunner behind the housing, or raise `Unfit`.

    The housing's screws end at the height `tip`, and the carrier at `lowest`. The hub goes up into
    the housing's `throat`, if that radius is wide enough.
    """
    process = shaft.sections.process
    hub = plan_ply_hub(motor, shaft)
    needed = (
        max(motor.axle, motor.bore and max(motor.bore, shaft.sections.passage) + _BORE_MARGIN)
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
    bolt = rim.mount_screw
    under = shaft.face - plate_plies(motor, process) * process.sheet
    # The user's own bolts end behind the base too, with a head or a nut.
    bolts = min(tip, under - washer(bolt).thickness - bolt.diameter)
    # The rotor lies as high as it and its hub's screws can; the standoffs then get a stock length.
    ceiling = lowest if hub.radius + ROTOR_CLEAR <= throat else min(bolts, lowest)
    heads = hub.screw.grip + hub.screw.size.head_height
    rotor = min(ceiling - heads, bolts) - ROTOR_CLEAR
    length = _POST_STEP * math.ceil((under - rotor + motor.length) / _POST_STEP - 1e-9)
    # The heads on the base stand beside the housing, where a key reaches them.
    radius = max(
        max(motor.diameter / 2, hub.radius) + ROTOR_CLEAR + head_radius(size),
        rim.radius + process.gap + washer(size).diameter / 2,
    )
    posts = pattern(_POSTS, math.ceil(2 * radius), math.pi / _POSTS)
    return PlyMotorCage(
        motor=motor,
        shaft=shaft,
        rim=rim,
        hub=hub,
        back=shaft.face,
        throat=throat,
        size=low_headed(size),
        posts=posts,
        length=length,
    )
