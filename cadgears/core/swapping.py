"""Replaces parts or leaves in a mechanism, and updates every claim that refers to them."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from operator import is_
from typing import Any

from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Part


def with_parts(mechanism: Mechanism, changes: Mapping[Part, Part]) -> Mechanism:
    """Return the mechanism with each copy of a part in `changes` replaced."""
    leaves = {x: replace(x, part=changes[x.part]) for x in mechanism.leaves if x.part in changes}
    return with_leaves(mechanism, leaves)


def with_leaves(mechanism: Mechanism, changes: Mapping[Leaf, Leaf]) -> Mechanism:
    """Return the mechanism with each leaf in `changes` replaced, wherever it is named."""

    def swapped(value: Any) -> Any:
        if isinstance(value, Leaf):
            return changes.get(value, value)
        if type(value) is tuple:
            items = tuple(map(swapped, value))
            return value if all(map(is_, items, value)) else items
        if isinstance(value, Part) or not is_dataclass(type(value)):
            return value
        old = {field.name: getattr(value, field.name) for field in fields(value)}
        changed = {key: new for key in old if (new := swapped(old[key])) is not old[key]}
        return replace(value, **changed) if changed else value

    result: Mechanism = swapped(mechanism)
    return result
