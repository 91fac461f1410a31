"""Puts a short drive's seals in as it is assembled, and states what they close."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from cadgears.catalog.seals import LipSeal
from cadgears.core.claims import Joint
from cadgears.core.intent import Fit, Sealing
from cadgears.core.mechanism import Supply
from cadgears.core.parts import Leaf, Pose
from cadgears.enclosures.common.layout import ShortLayout
from cadgears.hardware.kit import DOWN, HOUSING, UP, Kit
from cadgears.hardware.seals import lip_seal_part, o_ring_part
from cadgears.stages.pin.camshaft_plan import bore_seal

_SEALANT = Supply("sealant", "Anaerobic flange and thread sealant")
_TRACK = Fit("seal track", shaft="h11")
"""The fit of the surface that a lip seal runs on, as DIN 3760 asks. A surface that is also a
bearing's journal keeps its finer tolerance."""
_GROOVE = Fit("seal groove", hole="H11")


@dataclass
class SealFitter:
    """Puts a drive's seals in during assembly. Without seals, its methods do nothing."""

    kit: Kit
    layout: ShortLayout
    _tight: list[Leaf] = field(default_factory=list)

    def input_seal(self, cover: Leaf) -> Leaf | None:
        """Add and return the input shaft's seal. Call this before the motor hides its seat."""
        if not (seals := self.layout.seals):
            return None
        text = (
            f"Press input_seal into {cover.part.name} from below, open side first, and grease its "
            "lip. Tape over the shaft's flat or slit before it passes through."
        )
        place = Pose(z=seals.input_top, flipped=True)
        return self._lip(
            name="input_seal", size=seals.input, host=cover, place=place, way=UP, text=text
        )

    def o_ring(self, host: Leaf, face: float, way: int) -> None:
        """Put an O-ring in the groove that runs up (+1) or down (-1) from the `host`'s `face`."""
        if not (seals := self.layout.seals):
            return
        bottom = min(face, face + way * seals.o_ring.groove_depth)
        rings = self.kit.add_numbered(o_ring_part(seals.o_ring), HOUSING, [Pose(z=bottom)])
        text = f"Stick an o_ring into the groove of {host.part.name} with grease."
        self.kit.slide(rings, host, way, text)
        self.kit.mate(rings, host, _GROOVE)
        self._tight += rings

    def front_seals(self, cover: Leaf, track: Leaf, carrier: Leaf, journal: Leaf) -> None:
        """Seal the output's `track` to the `cover`, and a hollow shaft to the `carrier`."""
        if not (seals := self.layout.seals):
            return
        text = "Grease output_seal's lip, and press it in, open side first, until it seats."
        seal = self._lip(
            name="output_seal",
            size=seals.output,
            host=cover,
            place=Pose(z=seals.output_bottom),
            way=DOWN,
            text=text,
        )
        self.runs_on(seal, track)
        if found := bore_seal(self.layout.shaft):
            size, bottom = found
            text = "Grease bore_seal's lip, and press it over the shaft's end, open side first."
            # Its seat is also the output's pilot.
            seal = self._lip(
                name="bore_seal",
                size=size,
                host=carrier,
                place=Pose(z=bottom),
                way=DOWN,
                text=text,
                seat="H7",
            )
            self.runs_on(seal, journal)

    def runs_on(self, seal: Leaf | None, track: Leaf) -> None:
        """State that a seal's lip rubs on this `track`.

        A track that is drawn oversize, for a bearing's fit, may overlap the lip by that much.
        """
        if seal:
            oversize = max(0.0, -self.kit.process.seat_allowance / 2)
            self.kit.joints.append(Joint("slide", track, seal, oversize, fit=_TRACK))

    def _lip(
        self,
        name: str,
        size: LipSeal,
        host: Leaf,
        place: Pose,
        way: int,
        text: str,
        seat: str = "H8",
    ) -> Leaf:
        """Add and return a lip seal, pressed into a bore of the ISO class `seat` in the `host`."""
        seal = self.kit.add(replace(lip_seal_part(size), name=name), host.member, place)
        self.kit.joints.append(Joint("bond", seal, host, fit=Fit("seal seat", hole=seat)))
        self.kit.slide(seal, host, way, text)
        self._tight.append(seal)
        return seal

    def bed(self, leaves: Iterable[Leaf], where: str) -> None:
        """Add sealant to the assembly steps of these `leaves`, with words on `where` it goes."""
        if not self.layout.seals or not (bedded := list(leaves)):
            return
        for k, step in enumerate(self.kit.steps):
            if step.leaves[0] in bedded:
                self.kit.steps[k] = replace(step, text=f"{step.text} First put sealant {where}.")
        self.kit.supply(_SEALANT)
        self._tight += bedded

    def bed_screws(self, screws: Iterable[Leaf]) -> None:
        self.bed(screws, "under each head")

    def claim(self, inside: Leaf) -> Sealing | None:
        """Return the claim that the leaf `inside` is sealed in; None without seals."""
        if not self.layout.seals:
            return None
        walls = (x for x in self.kit.leaves if x.part.group in ("housing", "carrier", "shaft"))
        return Sealing(
            inside=inside.name,
            walls=frozenset(leaf.name for leaf in walls),
            tight=frozenset(leaf.name for leaf in self._tight),
        )
