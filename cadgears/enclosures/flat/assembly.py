"""Every piece of a flat drive in its place, in the order in which it is put together."""

from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Pose
from cadgears.enclosures.common import housing_parts
from cadgears.enclosures.common.assembly import SLEEVE_FIT, SLIP_FIT, ShortAssembly
from cadgears.enclosures.flat import plates
from cadgears.enclosures.flat.layout import FlatLayout
from cadgears.hardware.kit import DOWN, HOUSING, UP
from cadgears.stages.pin.motion import CARRIER


class Flat(FlatLayout):
    """A reducer whose main bearings lie round its carrier's plates."""

    def mechanism(self) -> Mechanism:
        return _Assembly(self).mechanism()


class _Assembly(ShortAssembly):
    """A flat drive while it is put together, upward from the motor."""

    layout: FlatLayout

    def __init__(self, layout: FlatLayout) -> None:
        super().__init__(
            layout, housing_parts.rear_cover(layout), housing_parts.front_cover(layout)
        )
        kit = self.kit
        self.rear = kit.add(plates.rear_plate(layout), CARRIER)
        self.front = kit.add(plates.front_plate(layout), CARRIER)
        shaft, main = layout.shaft, layout.carrier.main
        self.mains = kit.add_numbered(
            main.part("main_bearing"), HOUSING, [Pose(z=z) for z in layout.main_bearings]
        )
        places = [Pose(z=shaft.bottom - shaft.input_mount.width), Pose(z=shaft.top)]
        self.inputs = kit.add_numbered(shaft.input_mount.part("input_bearing"), CARRIER, places)

    def mechanism(self) -> Mechanism:
        layout, kit, stacker = self.layout, self.kit, self.stacker
        housing_mates = self._base()
        carrier_mates, posts = self._rear_plate()
        stacker.pile(self.rear)
        ring_pins = self._ring()
        screws = self._front_plate(carrier_mates, posts)
        housing_screws = self._close(housing_mates)
        for bearing, plate, journal in zip(
            self.inputs, (self.rear, self.front), stacker.journals(), strict=True
        ):
            layout.shaft.input_mount.install(kit, [bearing], plate, journal)
        for bearing, cover, plate in zip(
            self.mains, (self.rear_cover, self.front_cover), (self.rear, self.front), strict=True
        ):
            layout.carrier.main.install(kit, [bearing], cover, plate)
        self._seal(self.front, self.front, housing_screws)
        self.sealer.bed_screws(screws)
        self._add_outrunner(self.rear if layout.rear_flange else self.rear_cover)
        self._declare_faces()
        return self._finished(
            self.front,
            ring_pins=ring_pins,
            housing_screws=housing_screws,
            posts=posts or [self.rear],
            carrier_screws=screws,
        )

    def _base(self) -> list[Leaf]:
        """Prepare the rear cover and any motor. Return what the housing's screws thread into."""
        layout, kit, cover = self.layout, self.kit, self.rear_cover
        mates = self._housing_threads()
        if layout.motor_plate:
            self.motor_plate = kit.add(layout.motor_plate.part(), CARRIER, layout.motor_plate.place)
            self.plate_mates = layout.motor_plate.bolts.add_threads(kit, self.motor_plate)
        self._add_motor(collar_first=bool(layout.seals))
        kit.slide(self.mains[0], cover, DOWN, f"Press a main_bearing into {cover.part.name}.")
        return mates

    def _rear_plate(self) -> tuple[list[Leaf], list[Leaf]]:
        """Give the rear plate its nuts, bearing and posts, and press it into its main bearing.

        Return what the carrier's screws thread into, and the posts.
        """
        layout, kit, rear, carrier = self.layout, self.kit, self.rear, self.layout.carrier
        name = rear.part.name
        bolts = plates.carrier_bolts(layout)
        mates = bolts.add_threads(kit, rear) if bolts else []
        if flange := layout.rear_flange:
            self.cage_mates = self._fit_flange(rear, flange.pattern, layout.shaft.face, UP)
            face = flange.pattern.frame("mount", CARRIER, layout.shaft.face, downward=True)
            kit.spare_faces += [] if layout.shaft.outrunner else [face]
        kit.slide(self.inputs[0], rear, DOWN, f"Press an input_bearing into {name}.")
        posts: list[Leaf] = []
        if carrier.joinery.posts != "integral":
            places = [
                Pose(at, z=layout.shaft.bottom - carrier.post_depth)
                for at in plates.post_centres(layout)
            ]
            posts = kit.add_numbered(plates.post_part(layout), CARRIER, places)
            kit.slide(
                posts,
                rear,
                DOWN,
                f"Press each {posts[0].part.name} to the bottom of its hole in {name}.",
            )
            if carrier.dowel:
                kit.press(posts, rear, kit.process.press_allowance)
            else:
                kit.press(
                    posts,
                    rear,
                    max(kit.process.seat_allowance, kit.process.press_allowance),
                    SLEEVE_FIT,
                )
        text = f"Press {name} into the main bearing.{self._glue_nuts(bolts)}"
        kit.slide(rear, self.rear_cover, DOWN, text)
        if layout.motor_plate:
            layout.motor_plate.attach(kit, self.motor_plate, self.plate_mates, rear)
        return mates, posts

    def _front_plate(self, mates: list[Leaf], posts: list[Leaf]) -> list[Leaf]:
        """Close the carrier, and return its screws."""
        layout, kit, front = self.layout, self.kit, self.front
        pattern, name = layout.flange.pattern, front.part.name
        self._fit_flange(front, pattern, layout.housing.envelope.output_face, DOWN)
        kit.slide(self.inputs[1], front, UP, f"Press the other input_bearing into {name}.")
        kit.slide(
            front,
            self.rear,
            DOWN,
            f"Grease the lobes and the output pins. Press {name} onto the shaft and the pins.",
        )
        kit.mate(posts, front, SLIP_FIT if layout.carrier.dowel else SLEEVE_FIT)
        text = "Screw the carrier's plates together, crosswise, with thread locker."
        return self._screw_carrier(plates.carrier_bolts(layout), mates, text)

    def _close(self, mates: list[Leaf]) -> list[Leaf]:
        """Put the front cover on, and return the housing's screws."""
        layout, kit, cover = self.layout, self.kit, self.front_cover
        kit.slide(
            self.mains[1],
            self.front,
            DOWN,
            f"Press the other main_bearing onto {self.front.part.name}.",
        )
        if layout.shim:
            top = layout.main_bearings[1] + layout.carrier.main.width
            shim = kit.add(housing_parts.shim(layout), HOUSING, Pose(z=top))
            text = (
                f"Lay {shim.part.name} on that bearing. Try thicker ones until the output has no "
                "end play with the cover screwed down, and still turns smoothly."
            )
            kit.slide(shim, self.front, DOWN, text)
        kit.slide(
            cover,
            self.wheel,
            DOWN,
            f"Press {cover.part.name} over the bearing and onto the dowels.",
        )
        rim = layout.motor_plate.rim if layout.motor_plate else housing_parts.side_wall(layout)
        return self._screw_up(mates, rim)
