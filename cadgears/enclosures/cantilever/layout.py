"""Every size of a reducer in the enclosure `cantilever`."""

from dataclasses import dataclass, replace

from cadgears.enclosures.cantilever.carrier import Carrier
from cadgears.enclosures.cantilever.clamping import Clamping
from cadgears.enclosures.cantilever.inner_clamp import InnerClamp
from cadgears.enclosures.common.joinery import SHIM
from cadgears.enclosures.common.layout import ShortLayout
from cadgears.enclosures.interface import Note
from cadgears.hardware.bearing_mounts import COVER, BearingMount
from cadgears.hardware.through_bolts import ThroughBolts
from cadgears.rating.bolts import Bolted
from cadgears.stages.pin.camshaft import Camshaft
from cadgears.stages.pin.supports import Supports


def rear_mount(shaft: Camshaft) -> BearingMount:
    """Return the rear input bearing, which sits in the housing's base."""
    return replace(shaft.input_mount, between=COVER)


@dataclass(frozen=True)
class CantileverLayout(ShortLayout):
    """Every solved size of a cantilever drive, in mm.

    The flange's threads are in the carrier, under the `inner_clamp`.
    """

    carrier: Carrier
    inner_clamp: InnerClamp

    @property
    def rear_bearing(self) -> tuple[BearingMount, float]:
        return rear_mount(self.shaft), self.shaft.bottom - self.shaft.input_mount.width

    @property
    def front_bearing(self) -> float:
        return self.housing.envelope.front

    @property
    def shim(self) -> float:
        return SHIM

    @property
    def carrier_face(self) -> float:
        """The height at which the inner clamp lies on the carrier."""
        return self.shaft.top + self.carrier.end

    @property
    def clamping(self) -> Clamping:
        main, top = self.carrier.main, self.housing.envelope.output_face
        seat = self.shaft.top + self.carrier.seat
        return Clamping(
            main, clamp=self.inner_clamp, pattern=self.flange.pattern, seat=seat, top=top
        )

    @property
    def post_centres(self) -> tuple[complex, ...]:
        return self.carrier.joinery.post_centres(self.stage.output)

    @property
    def tie_bolts(self) -> ThroughBolts | None:
        screws = self.carrier.screws
        centres = self.carrier.joinery.screw_centres(self.stage.output)
        return screws.placed(self.shaft, centres) if screws else None

    @property
    def supports(self) -> Supports:
        carrier, posts = self.carrier, self.carrier.posts
        ties = Bolted.at("output_carrier", self.inner_clamp.thread, self.inner_clamp.centres)
        structure = self._structure([self.front_bearing], ties)
        supports = self._supports(structure, carrier.screws, posts.depth, posts.dowel)
        return replace(supports, far_ends="tied" if carrier.ring else "free")

    @property
    def end_float(self) -> float:
        """The most that any part can move along the axis.

        This includes a pin with a free end that works loose, until the base or the inner clamp
        stops it.
        """
        carrier = self.carrier
        creep = carrier.end - carrier.posts.depth if carrier.drilled_through else 0.0
        usual = self.stage.process.gap + 2 * self.stage.process.end_float
        return max(super().end_float, round(creep + usual, 6))

    @property
    def output_dowel(self) -> float:
        pin = self.carrier.posts.dowel
        return pin.diameter if pin and not self.carrier.ring else 0.0

    @property
    def notes(self) -> list[Note]:
        return self._long_screws(self.carrier.screws)
