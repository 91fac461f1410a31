"""The two rings of pins: lobes of the ring itself, dowels in sockets, or rollers on axles.

The other stage turns past the end of each ring, so a roller's axle is held at one end only: in the
input cover, or in the floor of the output wheel.
"""

from dataclasses import dataclass, replace

from cadgears.catalog.fasteners import Dowel, dowel
from cadgears.catalog.processes import Process
from cadgears.core.claims import Contact
from cadgears.core.findings import Unfit, above
from cadgears.core.parts import Leaf, Pose, Surface
from cadgears.geometry.outline import circle, pattern
from cadgears.geometry.pingear import PinGear
from cadgears.geometry.shapes import Feature, hole
from cadgears.hardware.bought import dowel_part
from cadgears.hardware.kit import DOWN, Kit, part_material
from cadgears.stages.pin.crank import Crank
from cadgears.stages.pin.mesh_claims import mesh_contact, pin_surface
from cadgears.stages.pin.rims import PinSide, Rim, plan_ring
from cadgears.stages.pin.rollers import Roller, RollerStack, choose_roller

_RECESS = 1.0
"""mm; the least depth of the recess that centres a thrust ring."""
_OVERRUN = 0.8
"""mm; the least by which a dowel is longer than its disc is thick."""
_INSIDE_PINS = 0.03
"""mm; how far inside the pins a thrust ring's recess lies, so that no knife edge is left."""
_GRIP = 1.5
"""How deep an axle is pressed in, in diameters; the usual depth for a dowel."""
_LEAST_GRIP = 3.0
"""mm; the least depth for an axle, however thin."""
_LENGTH_STEP = 5.0
"""mm; how much longer than needed an axle may be, to reach a stock length."""
_SOCKET_WRAP = 1 / 4
"""The least share of its dowel's diameter that a socket wraps."""
_THICKER = (1.05, 1.5)
"""The dowels that a fix tries, over the thinnest that stays in its socket."""


@dataclass(frozen=True)
class RingPins:
    """The pins or rollers of one ring, which is made by this `process`."""

    process: Process
    gear: PinGear
    pins: PinSide
    roller: Roller | None = None


@dataclass(frozen=True)
class PinRing:
    """A ring of pins, `height` long from its floor. `dowel` is a pin, or a `roller`'s axle."""

    process: Process
    gear: PinGear
    pins: PinSide
    thickness: float
    """The thickness of the disc that runs in this ring."""
    height: float
    dowel: Dowel | None = None
    roller: Roller | None = None
    hardened: bool = True
    """Whether a wheel of steel is hardened."""

    @property
    def material(self) -> str:
        """The material of the wheel."""
        return part_material(self.process, self.hardened)

    @property
    def centres(self) -> tuple[complex, ...]:
        return pattern(self.gear.pins, 2 * self.gear.radius)

    @property
    def recess(self) -> float:
        """The diameter that centres this stage's thrust ring, just inside the pins."""
        clear = self.process.gap if self.roller else _INSIDE_PINS
        return 2 * (self.gear.radius - self.gear.pin_radius) - 2 * clear

    @property
    def grip(self) -> float:
        """How deep the axles stand in the floor; 0 if there are none."""
        return self.dowel.length - self.height if self.dowel and self.roller else 0.0

    @property
    def play(self) -> float:
        """How far a roller can give way on its axle."""
        return self.roller.axle_play(self.process) if self.roller else 0.0

    @property
    def note(self) -> str:
        return f"{self.gear.pins} {'rollers' if self.roller else 'pins'}"

    def surfaces(self) -> tuple[Surface, ...]:
        """Return the working surfaces of a wheel that starts at z = 0."""
        return () if self.roller else (pin_surface(self.gear, self.pins, 0, self.height),)

    def axle_holes(self, floor: float, way: int) -> list[Feature]:
        """Return the holes for any rollers' axles, running along `way` from the height `floor`."""
        if not self.roller:
            return []
        width = self.roller.axle + self.process.press_allowance
        bottom, top = sorted((floor, floor + way * self.grip))
        chamfer = min(self.process.chamfer, self.process.thin_wall / 3)
        lead_in = (0.0, chamfer) if way == DOWN else (chamfer, 0.0)
        return [hole(width, bottom, top, at, lead_in) for at in self.centres]

    def add_pins(self, kit: Kit, name: str, wheel: Leaf, disc: Leaf, way: int) -> Contact:
        """Add any dowels to the wheel, and return the contact of its pins with the disc."""
        pins, words = [wheel], f"{name.replace('_', ' ')}s"
        if self.dowel:
            z = wheel.place.z + self.process.end_float / 2
            places = [Pose(at, z=z) for at in self.centres]
            pins = kit.add_numbered(dowel_part(name, self.dowel), wheel.member, places)
            text = f"With grease, stick one {name} into each socket of {wheel.name}."
            kit.slide(pins, wheel, way, text)
        return mesh_contact(self.gear, f"{words} on {disc.name}", disc, pins, self.dowel is None)

    def add_rollers(
        self, kit: Kit, name: str, holder: Leaf, floor: float, disc: Leaf, way: int
    ) -> Contact:
        """Press the axles along `way` into the `holder`'s floor, and put the rollers on them."""
        assert self.dowel
        assert self.roller
        tip = floor - way * self.height
        places = [Pose(at, z=min(tip, floor + way * self.grip)) for at in self.centres]
        axles = kit.add_numbered(dowel_part(f"{name}_axle", self.dowel), holder.member, places)
        kit.press(axles, holder, self.process.press_allowance)
        text = f"Press each {name}_axle to the bottom of its hole in {holder.part.name}."
        if not self.process.printed:
            text += " First stone a fine flat along that end of each, to let the air out."
        kit.slide(axles, holder, way, text)

        room = (min(floor, tip), max(floor, tip))
        # A bought roller stands on a spacer, which keeps its outer ring off the floor.
        beside_disc = (tip - self.thickness, tip) if way == DOWN else (tip, tip + self.thickness)
        span = beside_disc if self.roller.stock else room
        stack = RollerStack(self.roller, (span,), room, self.process)
        inner, outer = (0, 1) if way == DOWN else (1, 0)
        stack.add_spacers(kit, name, holder, self.centres, inner, way)
        rollers = stack.add_rollers(kit, name, holder, self.centres, 0, way, axles)
        stack.add_spacers(kit, name, holder, self.centres, outer, way)
        words = f"{name.replace('_', ' ')}s on {disc.name}"
        return mesh_contact(self.gear, words, disc, rollers, integral=False)


def plan_pins(
    gear: PinGear, style: str, thickness: float, axle: float | None, process: Process, key: str
) -> RingPins:
    """Return a ring's pins of this `style`. `key` names their diameter."""
    if style == "roller":
        roller = choose_roller(2 * gear.pin_radius, thickness, axle, process.of(None))
        lobes = 2 * gear.eccentricity - gear.pin_radius
        bore = gear.radius + max(lobes, gear.pin_radius) + process.gap
        return RingPins(
            process,
            gear,
            PinSide(Rim(circle(2 * bore), bore, bore), held=roller.axle, allowance=0.0),
            roller,
        )
    pins = plan_ring(gear, process, style == "integral")
    # Only the thrust ring keeps a dowel in its socket, and that has play of its own.
    loose = _INSIDE_PINS + process.hole_allowance / 2
    if pins.held and not _stay_in(gear, pins.rim, loose):
        least = loose / _SOCKET_WRAP
        message = (
            f"Dowels of {pins.held:g} mm would roll out of their sockets: those are shallower "
            f"than the {loose:.2g} mm of play that the thrust ring leaves them."
        )
        remedies = [{key: above(share * least)} for share in _THICKER]
        raise Unfit("PINS_FALL_OUT", key, least, message, *remedies, {"pin_style": "integral"})
    return RingPins(process, gear, pins)


def _stay_in(gear: PinGear, sockets: Rim, loose: float) -> bool:
    """Whether a dowel that moves inward by `loose` is still behind its socket's lips."""
    return sockets.deep or gear.radius + gear.pin_radius - sockets.lip > loose


def least_end_gap(process: Process) -> float:
    """Return the room beyond a disc for the end of a dowel, and the recess of a thrust ring."""
    return _OVERRUN + _RECESS + 2 * process.end_float


def ring_round(given: RingPins, crank: Crank) -> PinRing:
    """Return the ring at its full height, round a disc on this shaft.

    Pins run past the disc, alongside a counterweight, as far as a stock dowel reaches. Rollers
    stand as near their floor as they can, which eases the bending of their axles.
    """
    process, gear, pins, roller = given.process, given.gear, given.pins, given.roller
    longest = crank.thickness + min(crank.end_gap, crank.front_gap) - _RECESS - process.end_float
    if roller:
        lift = max(process.gap, process.thin_wall) + process.end_float
        height = min(crank.thickness + lift, longest)
        shortest = height + max(_GRIP * roller.axle, _LEAST_GRIP)
        axle = dowel(roller.axle, shortest, shortest + _LENGTH_STEP)
        if not roller.stock:
            roller = replace(roller, width=round(height - process.end_float, 6))
        return PinRing(process, gear, pins, crank.thickness, height, dowel=axle, roller=roller)
    if not pins.held:
        return PinRing(process, gear, pins, crank.thickness, height=longest)
    pin = dowel(
        pins.held, crank.thickness + _OVERRUN, longest - process.end_float, prefer_long=True
    )
    return PinRing(
        process, gear, pins, crank.thickness, height=pin.length + process.end_float, dowel=pin
    )
