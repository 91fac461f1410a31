"""Puts solids and wires on the points of a workplane."""

from functools import wraps
from typing import Any, Literal, TypeVar

import cadquery as cq

from cadgears.cad.edges import wire
from cadgears.core.findings import refusal
from cadgears.design.base import Design
from cadgears.geometry.outline import Loop

Combine = bool | Literal["cut", "a", "s"]
W = TypeVar("W", bound=cq.Workplane)
_D = TypeVar("_D", bound=Design)


class _Profile(cq.Wire):
    """A wire that the plugin drew. Its type lets `cutThruAll` tell it from the user's wires."""


def design_of(family: type[_D], design: object, keys: dict[str, Any], **defaults: Any) -> _D:
    """Return the `design` changed by `keys`, or without one a new design of them and `defaults`."""
    if design is None:
        return family(**defaults | keys)
    if not isinstance(design, family):
        message = f"This is a {type(design).__name__}, not a {family.__name__}."
        fix = f"Pass a {family.__name__}, or its parameters by name."
        raise refusal("BAD_VALUE", "design", design, message, fix)
    return design.replace(**keys) if keys else design


def require_choice(field: str, value: Any, choices: tuple[Any, ...]) -> None:
    """Raise `DesignError` unless an argument's value is among the choices."""
    if value not in choices:
        fix = f"Choose from {', '.join(map(repr, choices))}."
        raise refusal("BAD_VALUE", field, value, f"{value!r} is not possible here.", fix)


def add(plane: W, design: Design, names: list[str], combine: Combine, clean: bool) -> W:
    """Put the named parts on each point of the workplane's stack."""
    require_choice("combine", combine, (True, False, "cut", "a", "s"))
    solids: list[cq.Shape] = [design.part(name) for name in names]
    return plane.eachpoint(
        cq.Workplane().add(solids), useLocalCoordinates=True, combine=combine, clean=clean
    )


def draw(plane: W, loops: list[Loop], for_construction: bool) -> W:
    """Put the loops on each point of the workplane's stack, as pending wires."""
    wires = [_Profile(wire(loop).wrapped) for loop in loops]
    for outline in wires:
        outline.forConstruction = for_construction
    # Cleaning could merge the edges, and with them the lobes' faces.
    return plane.eachpoint(cq.Workplane().add(wires), useLocalCoordinates=True, clean=False)


_drafted_cut = getattr(cq.Workplane.cutThruAll, "_before_cadgears", cq.Workplane.cutThruAll)
"""The method as we first found it. CQ-editor imports this module again at each render."""


@wraps(_drafted_cut)
def cut_thru_all(self: W, clean: bool = True, taper: float = 0) -> W:
    """Cut our profiles with a straight prism, and leave all else to CadQuery.

    Its own cut is drafted even without a taper. That needs the outline's medial axis, which the
    kernel fails to find for most lobed splines.
    """
    if taper or not any(isinstance(pending, _Profile) for pending in self.ctx.pendingWires):
        return _drafted_cut(self, clean, taper)
    body, tools = self.findSolid(), []
    for face in self._getFaces():
        reach = face.normalAt() * body.BoundingBox().add(face.BoundingBox()).DiagonalLength
        tools.append(cq.Solid.extrudeLinear(face.translate(-reach), reach * 2))
    result = body.cut(*tools)
    return self.newObject([result.clean() if clean else result])


cut_thru_all._before_cadgears = _drafted_cut  # type: ignore[attr-defined]
