"""How a lone main bearing is gripped: the inner ring's clamp, the shims, and their assembly."""

from dataclasses import dataclass

from cadgears.catalog.materials import material
from cadgears.catalog.processes import Process
from cadgears.core.intent import SPIGOT_FIT
from cadgears.core.parts import OUTPUT_COLOUR, STEEL_COLOUR, Leaf, Part, Pose
from cadgears.enclosures.cantilever.inner_clamp import InnerClamp
from cadgears.enclosures.common.hole_notes import spacing_note
from cadgears.enclosures.common.joinery import SHIM, SHIM_PLAY
from cadgears.geometry.shapes import Stack, tube
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.hardware.flange import BoltPattern
from cadgears.hardware.kit import DOWN, Kit

_LEAST_NIP, _MOST_NIP = 0.02, 0.05
"""mm by which a shim is thicker than its gap; a usual range, not a maker's figure."""
_AS_STIFF_AS_STEEL = 0.9
"""A metal with this share of steel's modulus is stiff enough for a clamp. A judgement."""


def clamp_material(process: Process) -> str:
    """Return the material of a bearing's clamp, or "" to use that of the parts round it.

    In a drive of a metal that is less stiff than steel, the clamp is of steel, as the bearings'
    makers ask.
    """
    group = material(process.material)
    return (
        "c45"
        if group.metal and group.modulus < _AS_STIFF_AS_STEEL * material("c45").modulus
        else ""
    )


@dataclass(frozen=True)
class Clamping:
    """The clamp and shims that grip a lone main bearing's inner ring.

    The bearing starts at the height `seat`, and the inner clamp ends at `top`. The load is bolted
    to the `pattern`, through that clamp.
    """

    main: BearingMount
    clamp: InnerClamp
    pattern: BoltPattern
    seat: float
    top: float
    shim_name: str = "{}_shim"
    """The shims' part name, with braces that stand for "inner" or "outer"."""

    @property
    def face(self) -> float:
        """The height at which the inner clamp lies on the output."""
        return self.seat + self.main.width + SHIM

    @property
    def rim(self) -> float:
        """The inner clamp's radius. It covers the rollers, and leaves a narrow gap to the cover."""
        return self.main.lip_radius - self.main.process.gap

    def inner_clamp(self, bore: float) -> Part:
        """Return the inner clamp as a part, with a hole of the diameter `bore`."""
        clamp, pattern, face, top = self.clamp, self.pattern, self.face, self.top
        size = pattern.thread.size
        process = self.main.process.of("carrier")
        body = tube(2 * self.rim, face, top, bore)
        cuts = (
            *(tube(size.clearance_hole, face, top, centre=at) for at in pattern.holes),
            *pattern.dowel_cuts(face, top),
            *clamp.screw.cuts(clamp.centres, face, top),
        )
        text = "Clamps the main bearing's inner ring"
        note = (
            f"the load's {size.name} screws pass through it. Its own {len(clamp.centres)} lie "
            f"{spacing_note(clamp.centres)}"
        )
        return Part(
            "inner_clamp",
            Stack((body,), cuts),
            text,
            OUTPUT_COLOUR,
            material=clamp_material(process),
            hardened=False,
            group="carrier",
        ).with_notes(note)

    def _shim(self, ring: str) -> Part:
        """Return the shim on the "inner" or the "outer" ring, from z = 0."""
        main = self.main
        outside, bore = 2 * main.shoulder_radius, main.bearing.bore + SHIM_PLAY
        if ring == "outer":
            outside, bore = main.bearing.diameter - SHIM_PLAY, 2 * main.lip_radius
        text = f"Shim, {SHIM:g} mm thick as drawn"
        note = (
            f"choose it {_LEAST_NIP} to {_MOST_NIP} mm thicker than the gap over the main "
            f"bearing's {ring} ring, so that the ring is gripped"
        )
        shape = Stack((tube(outside, 0, SHIM, bore),))
        made_of = "" if main.process.of(None).printed else "any_steel"
        return Part(
            self.shim_name.format(ring), shape, text, STEEL_COLOUR, material=made_of, hardened=False
        ).with_notes(note)

    def add_shim(self, kit: Kit, ring: str, member: str, output: Leaf) -> None:
        shim = kit.add(self._shim(ring), member, Pose(z=self.seat + self.main.width))
        kit.slide(shim, output, DOWN, f"Lay {shim.part.name} on the bearing's {ring} ring.")

    def clamp_bearing(
        self,
        kit: Kit,
        output: Leaf,
        outer_clamp: Leaf,
        bearing: Leaf,
        inner_clamp: Part,
        mates: list[Leaf],
    ) -> Leaf:
        """Put the bearing on the output, over the outer clamp. Add and return the inner clamp."""
        clamp, name = self.clamp, output.part.name
        kit.slide(outer_clamp, output, DOWN, f"Put outer_clamp over {name}.")
        kit.slide(bearing, output, DOWN, f"Press main_bearing onto {name}.")
        self.add_shim(kit, "inner", output.member, output)
        plate = kit.add(inner_clamp, output.member)
        kit.slide(
            plate, output, DOWN, f"Put inner_clamp on {name}, with each hole over its thread."
        )
        kit.mate([output], plate, SPIGOT_FIT)
        kit.supply_thread_locker()
        text = "Screw inner_clamp down, crosswise and in three rounds, with thread locker."
        clamp.screw.fit(
            kit,
            name="inner_clamp_screw",
            mates=mates,
            centres=clamp.centres,
            face=self.face,
            direction=DOWN,
            text=text,
        )
        return plate
