"""A cover that is screwed to a body, with the screws' heads sunk in it."""

from collections.abc import Sequence
from dataclasses import dataclass

from cadgears.core.parts import Leaf
from cadgears.geometry.shapes import Feature
from cadgears.hardware.kit import Kit
from cadgears.hardware.screws import Screw, Thread, least_thickness, sunk_screw


def thinnest_cover(thread: Thread) -> float:
    """Return the least thickness in which a stock screw for this thread can be sunk."""
    return least_thickness(thread.size, thread.reach, thread.process.wall)


@dataclass(frozen=True)
class BoltedCover:
    """A cover of this `thickness`, whose screws at `centres` go into a body's `thread`."""

    thread: Thread
    centres: tuple[complex, ...]
    thickness: float

    @property
    def screw(self) -> Screw:
        """The longest stock screw whose head lies below the cover's back."""
        thread, wall = self.thread, self.thread.process.wall
        screw = sunk_screw(thread.size, thread.reach, thread.engagement, self.thickness, wall)
        assert screw, "the cover is thinner than thinnest_cover"
        return screw

    def holes(self, joint: float, back: float) -> list[Feature]:
        """Return the cover's holes, from the face that meets the body to its `back`."""
        return self.screw.cuts(self.centres, joint, back)

    def fasten(
        self, kit: Kit, name: str, mates: Sequence[Leaf], joint: float, way: int, text: str
    ) -> None:
        """Add the screws. They move along `way`, `UP` or `DOWN`, through the height `joint`.

        `mates` are the parts that hold their threads, and `text` is the step of assembly.
        """
        self.screw.fit(kit, name, mates, self.centres, face=joint, direction=way, text=text)
