"""Every piece of a cantilever drive in its place, in the order in which it is put together."""

from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Pose
from cadgears.enclosures.cantilever import parts
from cadgears.enclosures.cantilever.base import base_part
from cadgears.enclosures.cantilever.layout import CantileverLayout
from cadgears.enclosures.common import housing_parts
from cadgears.enclosures.common.assembly import SLEEVE_FIT, SLIP_FIT, ShortAssembly
from cadgears.enclosures.common.joinery import post_part
from cadgears.hardware.kit import DOWN, HOUSING, UP
from cadgears.stages.pin.motion import CARRIER


class Cantilever(CantileverLayout):
    """A reducer whose carrier hangs in one bearing, in front of the discs."""

    def mechanism(self) -> Mechanism:
        return _Assembly(self).mechanism()


class _Assembly(ShortAssembly):
    """A cantilever drive while it is put together: discs on the base, then the carrier."""

    layout: CantileverLayout

    def __init__(self, layout: CantileverLayout) -> None:
        cover = housing_parts.front_cover(layout, "Holds the main bearing")
        super().__init__(layout, base_part(layout), cover)
        kit, shaft = self.kit, layout.shaft
        self.carrier = kit.add(parts.carrier_part(layout), CARRIER)
        self.outer_clamp = kit.add(parts.outer_clamp(layout), HOUSING)
        self.sealer.o_ring(self.outer_clamp, layout.housing.envelope.hold.top, UP)
        main = layout.carrier.main.part("main_bearing")
        self.main = kit.add(main, HOUSING, Pose(z=layout.front_bearing))
        bearing = shaft.input_mount.part("input_bearing")
        self.inputs = [
            *kit.add_numbered(bearing, HOUSING, [Pose(z=layout.rear_bearing[1])]),
            *kit.add_numbered(bearing, CARRIER, [Pose(z=shaft.top)]),
        ]
        self.posts: list[Leaf] = []
        if layout.carrier.joinery.posts != "integral":
            posts = layout.carrier.posts
            stack_height = shaft.top - shaft.bottom
            size = layout.carrier.screws.thread.size if layout.carrier.screws else None
            length = round(posts.overhang + stack_height + posts.depth, 6)
            part = post_part(layout.carrier.joinery, posts.dowel, size, length, kit.process)
            places = [Pose(at, z=shaft.bottom - posts.overhang) for at in layout.post_centres]
            self.posts = kit.add_numbered(part, CARRIER, places)

    def mechanism(self) -> Mechanism:
        layout, kit, stacker, base = self.layout, self.kit, self.stacker, self.rear_cover
        housing_mates = self._housing_threads()
        self._add_motor(collar_first=True)
        kit.slide(self.inputs[0], base, DOWN, f"Press an input_bearing into {base.part.name}.")
        ring, tie_mates = self._tie_ring() if layout.carrier.ring else (None, [])
        stacker.pile(ring or base)
        ring_pins = self._ring()
        clamp_mates = self._fit_out_carrier()
        screws: list[Leaf] = []
        if ring:
            self._lower_carrier("onto the shaft and the pins")
            text = f"Screw output_carrier to {ring.part.name}, crosswise, with thread locker."
            screws = self._screw_carrier(layout.tie_bolts, tie_mates, text)
            self._clamp_bearing(clamp_mates)
        else:
            self._clamp_bearing(clamp_mates)
            self._lower_carrier(
                "onto the shaft, turning it until its pins pass through the discs and the washers, "
                "and outer_clamp goes onto the dowels"
            )
        housing_screws = self._close(housing_mates)

        self._seal(self.carrier, self.inner_clamp, housing_screws)
        if not ring:
            self.sealer.bed(self.posts, "into each hole")
        self._add_outrunner(base)
        rear, front = stacker.journals()
        layout.rear_bearing[0].install(kit, self.inputs[:1], base, rear)
        layout.shaft.input_mount.install(kit, self.inputs[1:], self.carrier, front)
        layout.carrier.main.install(kit, [self.main], self.front_cover, self.carrier)
        self._declare_faces()
        return self._finished(
            self.carrier,
            ring_pins=ring_pins,
            housing_screws=housing_screws,
            posts=self.posts or [self.carrier],
            carrier_screws=screws,
        )

    def _tie_ring(self) -> tuple[Leaf, list[Leaf]]:
        """Lay the tie ring in the base, with its posts. Return it, and what holds its screws."""
        layout, kit, bolts = self.layout, self.kit, self.layout.tie_bolts
        process = layout.carrier.process
        ring = kit.add(parts.tie_ring(layout), CARRIER)
        mates = bolts.add_threads(kit, ring) if bolts else []
        text = f"Press each {self.posts[0].part.name} to the bottom of its hole in tie_ring."
        kit.slide(self.posts, ring, DOWN, text)
        if not bolts:
            kit.press(self.posts, ring, process.press_allowance)
        else:
            fit = SLIP_FIT if layout.carrier.posts.dowel else SLEEVE_FIT
            kit.press(self.posts, ring, max(process.seat_allowance, process.press_allowance), fit)
        text = f"Lay tie_ring in the groove of {self.rear_cover.part.name}.{self._glue_nuts(bolts)}"
        kit.slide(ring, self.rear_cover, DOWN, text)
        return ring, mates

    def _fit_out_carrier(self) -> list[Leaf]:
        """Give the carrier its nuts or inserts, its input bearing and any pins with free ends.

        Return what the inner clamp's screws thread into.
        """
        layout, kit, carrier, clamp = self.layout, self.kit, self.carrier, self.layout.inner_clamp
        self._fit_flange(carrier, layout.flange.pattern, layout.carrier_face, DOWN)
        mates = clamp.thread.fit(kit, carrier, clamp.centres, layout.carrier_face, DOWN)
        kit.slide(self.inputs[1], carrier, UP, "Press the other input_bearing into output_carrier.")
        if layout.carrier.posts.dowel:
            kit.press(self.posts, carrier, layout.carrier.process.press_allowance)
        else:
            kit.mate(self.posts, carrier, SLEEVE_FIT)
        if not layout.carrier.ring:
            free = layout.shaft.top - layout.shaft.bottom + layout.carrier.posts.overhang
            text = f"Press each output_pin into output_carrier, until {free:.4g} mm stands out."
            kit.slide(self.posts, carrier, UP, text)
        return mates

    def _lower_carrier(self, how: str) -> None:
        text = f"Grease the lobes and the output pins. Press output_carrier {how}."
        self.kit.slide(self.carrier, self.rear_cover, DOWN, text)

    def _clamp_bearing(self, mates: list[Leaf]) -> None:
        plate = parts.inner_clamp(self.layout)
        self.inner_clamp = self.layout.clamping.clamp_bearing(
            self.kit,
            output=self.carrier,
            outer_clamp=self.outer_clamp,
            bearing=self.main,
            inner_clamp=plate,
            mates=mates,
        )
        self.sealer.bed([self.inner_clamp], "all over the face that it lands on")
        self.sealer.bed_screws(self.kit.steps[-1].leaves)

    def _close(self, mates: list[Leaf]) -> list[Leaf]:
        """Put the front cover on, and return the housing's screws."""
        self.layout.clamping.add_shim(self.kit, "outer", HOUSING, self.carrier)
        text = "Press output_cover over the bearing and onto the dowels."
        self.kit.slide(self.front_cover, self.wheel, DOWN, text)
        return self._screw_up(mates, housing_parts.side_wall(self.layout))
