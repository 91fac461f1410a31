"""How to print each part of a printed design."""

from dataclasses import dataclass
from typing import Any

from cadgears.catalog.materials import substance
from cadgears.catalog.processes import process
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Part


@dataclass(frozen=True)
class Print:
    """The advice on printing one part.

    `way_up` compares the part on the bed with the part in the assembly.
    """

    name: str
    quantity: int
    material: str
    way_up: str
    height: float
    solid: bool


def prints(mechanism: Mechanism, bodies: dict[str, Any]) -> list[Print]:
    """Return each part that is printed. `bodies` says how its STL lies."""
    beds = {body["name"]: body["bed"] for body in bodies["parts"]}
    return [
        Print(
            name=part.name,
            quantity=mechanism.quantity(part),
            material=substance(part.material).title,
            way_up=_way_up(mechanism, part, beds[part.name]["axes"][2][2]),
            height=beds[part.name]["height"],
            solid=_carries_torque(mechanism, part),
        )
        for part in mechanism.parts
        if part.source == "make" and part.process and process(part.process).printed
    ]


def _way_up(mechanism: Mechanism, part: Part, rise: float) -> str:
    """Say how the part lies on the bed, compared with the assembly.

    `rise` is 1 if the part's own Z points up from the bed, and -1 if it points down.
    """
    if abs(rise) < 0.5:
        return "Lies on its side"
    leaves = (leaf for leaf in mechanism.leaves if leaf.part is part)
    turned_over = {leaf.place.flipped == (rise > 0) for leaf in leaves}
    if len(turned_over) > 1:
        return "Is fitted both ways up"
    return "Is fitted the other way up" if turned_over.pop() else "Is fitted this way up"


def _carries_torque(mechanism: Mechanism, part: Part) -> bool:
    """Whether the part carries torque. Every part that moves is taken to."""
    ground = {member.name for member in mechanism.members if member.role == "ground"}
    return any(leaf.member not in ground for leaf in mechanism.leaves if leaf.part is part)
