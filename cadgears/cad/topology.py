"""Walks through the kernel's own shapes, which is far quicker than through CadQuery's wrappers."""

from collections.abc import Iterator
from typing import Any

import cadquery as cq
from OCP.TopAbs import TopAbs_FACE
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS


def subshapes(shape: Any, kind: Any) -> Iterator[Any]:
    """Yield the faces, wires, edges or vertices of one of the kernel's shapes."""
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def faces_of(solid: cq.Shape) -> Iterator[Any]:
    """Yield a solid's faces, each as a `TopoDS_Face`."""
    return map(TopoDS.Face, subshapes(solid.wrapped, TopAbs_FACE))
