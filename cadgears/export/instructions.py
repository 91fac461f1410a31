"""The assembly steps as a builder needs them: what to pick up for each, and what to press."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from cadgears.core.claims import Joint, Step
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Part

_TIGHT_CLASSES = "kmnprs"
"""The ISO 286 letters, of a hole or a shaft, whose fits have to be pressed."""
_RINGS = {"bearing seat": "outer", "bearing journal": "inner"}
"""The ring of a bearing that each fit grips. A push on the other would pass through the balls."""


@dataclass(frozen=True)
class Item:
    """A part to pick up, and how many. `size` tells it from others, as "M3 x 16" does."""

    name: str
    quantity: int
    size: str


@dataclass(frozen=True)
class Instruction:
    """A step, the `parts` that no earlier step has used, and a note on each fit that it presses."""

    step: Step
    parts: tuple[Item, ...]
    presses: tuple[str, ...]

    def in_words(self) -> str:
        taken = ", ".join(f"{item.quantity} x {item.name}" for item in self.parts)
        return " ".join([self.step.text, *self.presses, *[f"Parts: {taken}."] * bool(taken)])


def instructions(mechanism: Mechanism) -> list[Instruction]:
    """Return an instruction for each step. Their parts add up to the parts list."""
    used = {leaf for leaf in mechanism.leaves if leaf.part.comes_with}
    found = []
    for step in mechanism.steps:
        new_leaves = [leaf for leaf in (*step.leaves, *step.onto) if leaf not in used]
        used.update(new_leaves)
        counts = Counter(leaf.part for leaf in new_leaves)
        parts = tuple(
            Item(part.name, count, short_description(part)) for part, count in counts.items()
        )
        found.append(Instruction(step, parts, tuple(_presses(pressed_in(step, mechanism)))))
    return found


def short_description(part: Part) -> str:
    """Return the words for a part in a step of assembly.

    A bought part has its description and its notes. A made part has only its description.
    """
    return part.full_description if part.source == "buy" else part.description


def pressed_in(step: Step, mechanism: Mechanism) -> list[Joint]:
    """Return the interference fits that this step closes."""
    moving, still = set(step.leaves), set(step.onto)

    def closes(first: Leaf, second: Leaf) -> bool:
        return (first in moving and second in still) or (second in moving and first in still)

    return [j for j in mechanism.joints if _is_tight(j) and closes(j.first, j.second)]


def _is_tight(joint: Joint) -> bool:
    classes = (joint.fit.hole, joint.fit.shaft) if joint.fit else ()
    by_class = any(name[0].lower() in _TIGHT_CLASSES for name in classes if name)
    return joint.kind == "press" and (by_class or joint.interference > 0)


def _presses(joints: list[Joint]) -> Iterator[str]:
    """Yield a note for each pressed part, which for a bearing says which ring to push on."""
    mates: dict[str, dict[str, str | None]] = {}
    for joint in joints:
        ring = _RINGS.get(joint.fit.purpose) if joint.fit else None
        mates.setdefault(joint.first.part.name, {})[joint.second.part.name] = ring
    for name, held_by in mates.items():
        rings = [ring for ring in _RINGS.values() if ring in held_by.values()]
        where = "both rings together" if len(rings) > 1 else f"its {''.join(rings)} ring only"
        care = f"; load {where}" if rings else ""
        yield f"Press fit: {name} with {' and '.join(held_by)}{care}."
