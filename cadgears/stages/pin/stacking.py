"""Stacks a short drive's shaft, discs, washers and output rollers onto the rear carrier plate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from cadgears.catalog.materials import material
from cadgears.core.claims import Joint
from cadgears.core.intent import DOWEL_FIT, Fit
from cadgears.core.parts import SPACER_COLOUR, Leaf, Part, Pose
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import Feature, Stack, prism, tube
from cadgears.hardware.bought import dowel_part, ring_part
from cadgears.hardware.kit import DOWN, UP, Kit
from cadgears.hardware.set_screws import SetScrew
from cadgears.stages.pin import wheels
from cadgears.stages.pin.cam_bearings import CAGE_GUIDE_THICKNESS
from cadgears.stages.pin.camshaft import Camshaft, ShaftPiece
from cadgears.stages.pin.camshaft_parts import cage_guide, core_part, journal_washer, piece_part
from cadgears.stages.pin.crank import SHAFT
from cadgears.stages.pin.motion import CARRIER
from cadgears.stages.pin.ring_pins import throat_radius
from cadgears.stages.pin.rollers import RollerStack
from cadgears.stages.pin.stage import Stage

_LOOSE_ROLLER = 0.5
"""mm; an output roller that is this much narrower than its disc, or more, is centred by spacers."""


def output_rollers(stage: Stage, shaft: Camshaft) -> RollerStack | None:
    """Return the output rollers with their spacers; none if the discs' washers hold them."""
    roller = stage.output.roller
    if not roller or shaft.pitch - shaft.gap - roller.contact_width < _LOOSE_ROLLER:
        return None
    return RollerStack(roller, stage.spans, (shaft.bottom, shaft.top), stage.process)


def washer_radius(stage: Stage, shaft: Camshaft) -> float:
    """Return the outer radius of the washers between the wheels.

    A hypo drive's washers reach out to the ring's tips, to cover the ends of the dowels.
    """
    output, process = stage.output, stage.process
    widest = throat_radius(stage.choices) - process.gap
    if stage.gear.side < 0 and stage.choices.pin_style == "dowel" and not any(shaft.hubs):
        return widest
    return min(output.radius + output.diameter / 2 + process.wall, widest)


def _thrust_washer(stage: Stage, shaft: Camshaft) -> Part:
    """Return the washer beside a disc. If there is a counterweight, it has a recess for that."""
    process, output = stage.process, stage.output
    spaced = output_rollers(stage, shaft)
    pin = (spaced.spacer_diameter if spaced else output.axle) + process.hole_allowance
    holes = [circle(pin, at) for at in output.centres()]
    if output.ties:
        holes += [
            circle(output.ties.diameter + process.hole_allowance, at) for at in output.tie_centres()
        ]
    thickness, web = (gap - process.end_float for gap in (shaft.end_gap, shaft.gap))
    body = prism(
        circle(2 * washer_radius(stage, shaft)),
        0,
        thickness,
        [circle(2 * shaft.washer_bore), *holes],
    )
    cuts: tuple[Feature, ...] = ()
    if shaft.weight:
        cuts = (tube(2 * output.spacer_bore(process), web, thickness),)
    text = f"Thrust washer, {thickness:.3g} mm thick"
    note = "holds a disc and its bearing"
    bronze = material(process.material).metal and not process.printed
    return Part(
        "disc_spacer",
        Stack((body,), cuts),
        text,
        SPACER_COLOUR,
        material="bronze" if bronze else "",
    ).with_notes(note)


@dataclass
class Stacker:
    """The steps of assembly that put a short drive's shaft, discs, washers and rollers in.

    Call `start` before the motor goes on, and `pile` once the rear plate is in place.
    """

    kit: Kit
    stage: Stage
    shaft: Camshaft
    motor_shaft: Leaf | None = None
    leaves: dict[ShaftPiece, Leaf] = field(default_factory=dict)
    core: Leaf | None = None
    """The steel core of a printed shaft: a rod, or the motor's shaft."""
    discs: list[Leaf] = field(default_factory=list)
    rollers: list[list[Leaf]] = field(default_factory=list)
    """The output rollers of each disc."""
    ring_pins: list[list[Leaf]] = field(default_factory=list)
    """The ring pins of each wheel of a hypo drive."""
    _placed: set[ShaftPiece] = field(default_factory=set)

    @property
    def input(self) -> Leaf:
        """The part that takes the input's torque."""
        rod = self.core if self.core is not self.motor_shaft else None
        return rod or self.leaves[self.shaft.driven_piece]

    def journals(self) -> tuple[Leaf, Leaf]:
        """Return the parts that run in the rear input bearing and in the front one."""
        if self.shaft.runs_on_core and self.core:
            return self.core, self.core
        return self.leaves[self.shaft.pieces[0]], self.leaves[self.shaft.pieces[-1]]

    def start(self) -> None:
        """Add the shaft's pieces, with their dowels and set screw.

        A rear journal that holds the set screw goes on the motor's shaft now.
        """
        kit, shaft = self.kit, self.shaft
        self.leaves = {piece: kit.add(piece_part(shaft, piece), SHAFT) for piece in shaft.pieces}
        first, *others = self.leaves.values()
        if dowels := shaft.dowels:
            places = [Pose(at, z=dowels.bottom) for at in dowels.centres]
            pins = kit.add_numbered(dowel_part("cam_dowel", dowels.pin), SHAFT, places)
            text = f"Press each cam_dowel into {first.part.name}, to the bottom of its hole."
            kit.slide(pins, first, DOWN, text)
            allowance = kit.process.press_allowance
            kit.press(pins, first, allowance)
            for other in others:
                kit.press(pins, other, allowance, Fit("dowel", "H7", DOWEL_FIT.shaft))
        if shaft.set_screw:
            self._add_core(shaft.set_screw)

    def _add_core(self, set_screw: SetScrew) -> None:
        """Put the set screw into its piece, and that piece on a rod or on the motor's shaft."""
        kit, shaft = self.kit, self.shaft
        hub = self.leaves[shaft.driven_piece]
        screw = set_screw.add(kit, hub)
        self.core = self.motor_shaft or kit.add(core_part(shaft), SHAFT)
        kit.joints.append(Joint("set screw", self.core, hub, screw=screw))
        if not self.motor_shaft:
            beyond = shaft.top + shaft.input_mount.width - shaft.driven_piece.top
            text = (
                f"Push {self.core.part.name} through {hub.part.name} until {beyond:.3g} mm "
                f"stands out above it, and tighten {screw.part.name} on the flat."
            )
            kit.slide(self.core, hub, UP, text)
        elif journal_washer(shaft):
            text = (
                f"Put {hub.part.name} on the motor's shaft, with its top "
                f"{shaft.driven_piece.top - shaft.face:.3g} mm from the motor's face, and "
                f"tighten {screw.part.name} on the flat."
            )
            kit.slide(hub, self.core, DOWN, text)
            self._placed.add(shaft.driven_piece)

    def pile(self, base: Leaf) -> None:
        """Pile the shaft's pieces, the washers and the discs onto `base`, from the bottom up."""
        kit, shaft, count = self.kit, self.shaft, self.stage.choices.discs
        self.discs = wheels.add_orbiting_wheels(kit, self.stage)
        if part := journal_washer(shaft):
            washer = kit.add(part, SHAFT, Pose(z=shaft.bottom + kit.process.end_float / 2))
            kit.slide(washer, base, DOWN, f"Put {part.name} on the journal.")
        for piece in (piece for piece in shaft.pieces if piece not in self._placed):
            cams = piece.cams
            # A disc goes on from above, unless more of its piece is in the way.
            from_below = cams[:1] if cams and cams[0] is not piece.sections[-1] else []
            for cam in from_below:
                self._add_washer(base, cam.disc)
                self._add_disc(cam.disc, piece, UP)
            self._add_piece(piece, base, [self.discs[cam.disc] for cam in from_below])
            for cam in cams[len(from_below) :]:
                self._add_washer(base, cam.disc)
                self._add_disc(cam.disc, piece, DOWN)
            if cams and cams[-1].disc == count - 1:
                self._add_washer(base, count)
        if shaft.screw:
            first = self.leaves[shaft.pieces[0]]
            kit.supply_thread_locker()
            shaft.screw.add_screws(
                kit, "cam_screw", [first], "Screw the shaft's pieces together, with thread locker."
            )

    def _add_piece(self, piece: ShaftPiece, base: Leaf, discs: Sequence[Leaf]) -> None:
        """Lower a piece of the shaft onto the pile, with any `discs` that are already on it."""
        leaf, shaft = self.leaves[piece], self.shaft
        where = "into the input bearing" if piece is shaft.pieces[0] else "onto the dowels"
        text = f"Press {leaf.part.name} {where}"
        if piece.cams and piece.cams[0].disc > 0:
            text += (
                f", with its thick side {360 / self.stage.choices.discs:g} degrees anticlockwise "
                "from the last cam's"
            )
        elif shaft.weight and piece is not shaft.pieces[0]:
            text += ", so that the weights lie opposite the cam's thick side"
        text += "." + "".join(map(self._how_to_turn, discs))
        if self.motor_shaft and shaft.set_screw and piece is shaft.driven_piece:
            text += (
                " Turn it so that a key passes between two pins, and tighten set_screw on the flat."
            )
        self.kit.slide(leaf, base, DOWN, text)

    def _how_to_turn(self, disc: Leaf) -> str:
        """Return the sentence on how to orient a disc on the output pins; empty for a lone disc."""
        first = self.discs[0].part.name
        if disc is not self.discs[0]:
            return (
                f" The dots of {disc.part.name} face up, between the same two pins as that of "
                f"{first}."
            )
        if len(self.discs) == 1:
            return ""
        return f" The dot of {first} faces up; note the two pins that it lies between."

    def _add_washer(self, base: Leaf, j: int) -> None:
        """Lay the washer under disc j, or over the last, and then that disc's output rollers."""
        kit, stage, shaft = self.kit, self.stage, self.shaft
        play, centres = kit.process.end_float / 2, stage.output.centres()
        place = Pose(z=shaft.station(j - 1)[1] + play) if j else Pose(z=shaft.bottom + play)
        if shaft.weight and not j:
            place = Pose(
                angle=math.tau / stage.output.count, z=shaft.station(0)[0] - play, flipped=True
            )
        if spaced := output_rollers(stage, shaft):
            spaced.add_spacers(kit, "output_roller", base, centres, j)
        washers = kit.add_numbered(self._washer_part, CARRIER, [place])
        side = ", with its flat side toward the disc" if shaft.weight else ""
        text = f"Thread a disc_spacer onto the carrier{side}."
        if base.member != CARRIER:  # the pins come later, from above
            text = f"Lay a disc_spacer on top{side}, and line its holes up with the discs'."
        kit.slide(washers, base, DOWN, text)
        if stage.output.roller and j < stage.choices.discs:
            stack = spaced or RollerStack(
                stage.output.roller, stage.spans, (shaft.bottom, shaft.top), kit.process
            )
            self.rollers.append(stack.add_rollers(kit, "output_roller", base, centres, j))

    @cached_property
    def _washer_part(self) -> Part:
        return _thrust_washer(self.stage, self.shaft)

    def _add_disc(self, j: int, piece: ShaftPiece, way: int) -> None:
        """Fit disc j with its bearing, and put it on its cam."""
        kit, shaft, cams, disc = self.kit, self.shaft, self.shaft.cam_bearing, self.discs[j]
        leaf, width = self.leaves[piece], cams.bearing.width
        middle, centre = sum(shaft.station(j)) / 2, shaft.throw(j)
        heights = [middle + (row - cams.rows / 2) * width for row in range(cams.rows)]
        add = kit.add_copies if self.stage.choices.discs == 1 else kit.add_numbered
        row = add(cams.mount.part("disc_bearing"), SHAFT, [Pose(centre, z=z) for z in heights])
        kit.slide(row, disc, DOWN, f"Press disc_bearing into the middle of {disc.part.name}.")
        if cams.bearing.kind == "cage":
            aside = width / 2 + kit.process.end_float / 2
            for z, side in ((middle - aside - CAGE_GUIDE_THICKNESS, UP), (middle + aside, DOWN)):
                guide = kit.add_numbered(cage_guide(shaft), SHAFT, [Pose(centre, z=z)])
                kit.slide(guide, disc, side, "Stick a cage_guide to the cage with grease.")
        if ring := cams.inner_ring:
            (race,) = add(
                ring_part("inner_ring", ring), SHAFT, [Pose(centre, z=middle - ring.width / 2)]
            )
            kit.slide(
                race, leaf, way, f"Bond an inner_ring to the middle of the cam of {leaf.part.name}."
            )
            kit.joints.append(Joint("bond", race, leaf, fit=Fit("bearing journal", shaft="h6")))
            seat_class, _ = cams.mount.classes
            kit.press(row, disc, kit.process.seat_allowance, Fit("bearing seat", hole=seat_class))
            wheels.supply_retainer(kit)
        else:
            cams.mount.install(kit, row, disc, leaf)
        if self.stage.gear.side < 0:
            self.ring_pins.append(wheels.orbiting_pins(kit, self.stage, disc))
        cam = leaf.part.name
        if way == UP:
            text = f"Press {disc.part.name} onto {cam} from below, with any dots facing up."
        else:
            text = f"Press {disc.part.name} onto {cam}.{self._how_to_turn(disc)}"
        kit.slide(disc, leaf, way, text)
