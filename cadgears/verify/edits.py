"""Finds which of a user's edits makes a proof fail, and where on the part the fault lies."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice
from typing import Any

import numpy as np
import shapely
from manifold3d import Manifold

from cadgears.cad.meshes import mesh
from cadgears.core.findings import Finding
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Part
from cadgears.core.swapping import with_parts
from cadgears.geometry.numeric import Floats
from cadgears.geometry.shapes import Edited
from cadgears.verify import spatial
from cadgears.verify.blanks import area_of
from cadgears.verify.edit_layers import MARGIN, EditedLayer, as_slabs, layers_of
from cadgears.verify.motion import measurements
from cadgears.verify.result import Measurement, tally

_SMALL_ENOUGH = 5.0
"""mm; the search for a fault's place ends at a box of this size."""
_MOST_HALVINGS = 10
"""The most times that the search halves its box. Each halving runs the proofs up to twice."""
_NEAR_CHANGE = 3 * MARGIN
"""mm; a working surface that is this near to what an edit changed counts as changed."""
_SPACING = 0.1
"""mm; the spacing of the points at which a wall is tested for being a working surface."""
_FIX = "Change the edit, or keep it away from that place. `assembly()` still shows it."


def edited_parts(mechanism: Mechanism) -> dict[Part, Edited]:
    return {part: part.shape for part in mechanism.parts if isinstance(part.shape, Edited)}


def surfaces_untouched(part: Part, shape: Edited) -> list[Measurement]:
    """Measure that an edit neither cuts into a working surface nor covers it."""
    problems = [
        (part.name, f"It changes the working {name} at {_point(at)} in the part's own frame.")
        for name, at in islice(_touched(part, shape), 1)
    ]
    text = f"The edit of {part.name} leaves its working surfaces as they were."
    return tally("edit", problems, text) if part.surfaces else []


def _touched(part: Part, shape: Edited) -> Iterator[tuple[str, Floats]]:
    """Yield the name of each working surface that an edit changes, with a point where it does."""
    plain = mesh(shape.plain, spatial.TOLERANCE)
    for layer in (layer for layer in layers_of(shape) if not layer.change.is_empty):
        z = (layer.bottom + layer.top) / 2
        if (section := area_of(plain.slice(z))).is_empty:
            continue
        rim = section.boundary.intersection(layer.change.buffer(_NEAR_CHANGE))
        flat = shapely.get_coordinates(shapely.segmentize(rim, _SPACING))
        points = np.column_stack([flat, np.full(len(flat), z)])
        for surface in part.surfaces if len(points) else ():
            covered = points[surface.covers(points)]
            if len(covered) and len(on := covered[np.abs(surface.error(covered)) < _NEAR_CHANGE]):
                yield surface.name, on[len(on) // 2]


def fault_of_part(part: Part, shape: Edited, failed: Measurement) -> Finding:
    """Return the finding for a measurement that the edited part fails by itself."""
    placed = failed.check == "edit"
    return _finding([part], failed, "" if placed else _place(part, _bounds(layers_of(shape))))


def fault_in_motion(mechanism: Mechanism) -> Finding | None:
    """Return a finding for the first proof that the edits make fail, or None.

    It is also None if the mechanism fails without the edits. The part and the place are found by
    running the proofs again on smaller and smaller portions of the edits.
    """
    found = next(((k, m) for k, m in enumerate(measurements(mechanism)) if not m.passed), None)
    if found is None:
        return None
    passed_before, failed = found
    edits = edited_parts(mechanism)

    def fails(kept: Mapping[Part, Edited]) -> bool:
        parts = {p: replace(p, shape=kept.get(p, shape.plain)) for p, shape in edits.items()}
        # Plain parts may have one measurement more: that of their blanks.
        taken = islice(measurements(with_parts(mechanism, parts)), passed_before + 2)
        return not all(measurement.passed for measurement in taken)

    if fails({}):
        return None
    alone = (part for part, shape in edits.items() if len(edits) == 1 or fails({part: shape}))
    if (part := next(alone, None)) is None:
        places = (_place(each, _bounds(layers_of(shape))) for each, shape in edits.items())
        return _finding(list(edits), failed, " ".join(places))
    box = _narrowed(edits[part], lambda shape: fails({part: shape}))
    return _finding([part], failed, _place(part, box))


def _narrowed(shape: Edited, fails: Callable[[Edited], bool]) -> Floats:
    """Return the (low, high) corners of a small box whose portion of the edit still `fails`."""
    layers = layers_of(shape)
    box = _bounds(layers)
    settled = np.zeros(3, bool)
    for _ in range(_MOST_HALVINGS):
        sides = np.where(settled, 0, box[1] - box[0])
        axis = int(sides.argmax())
        if sides[axis] <= _SMALL_ENOUGH:
            break
        lower, upper = box.copy(), box.copy()
        lower[1, axis] = upper[0, axis] = box[:, axis].mean()
        harmful = next((half for half in (lower, upper) if fails(_edit_inside(shape, half))), None)
        if harmful is None:
            settled[axis] = True
        else:
            box = _bounds(_clipped(layers, harmful))
    return box


def _edit_inside(shape: Edited, box: Floats) -> Edited:
    """Return the shape with only the portion of its edit that lies in the box."""

    def body(tolerance: float) -> Any:
        window = Manifold.cube(tuple(box[1] - box[0])).translate(tuple(box[0]))
        return (mesh(shape.plain, tolerance) - window) + (mesh(shape, tolerance) ^ window)

    return replace(shape, mesh=body, slabs=cache(lambda: as_slabs(_clipped(layers_of(shape), box))))


def _clipped(layers: Sequence[EditedLayer], box: Floats) -> list[EditedLayer]:
    """Return the layers with only those changes that lie in the box."""
    window = shapely.box(*box[0, :2], *box[1, :2])
    result = []
    for layer in layers:
        cuts = np.unique(np.r_[layer.bottom, layer.top, box[:, 2].clip(layer.bottom, layer.top)])
        for bottom, top in zip(cuts[:-1].tolist(), cuts[1:].tolist(), strict=True):
            keep = window if box[0, 2] <= bottom and top <= box[1, 2] else shapely.Polygon()
            adds, removes = (
                area.intersection(keep).buffer(0) for area in (layer.adds, layer.removes)
            )
            result.append(EditedLayer(bottom, top, layer.plain, adds, removes))
    return result


def _bounds(layers: Sequence[EditedLayer]) -> Floats:
    """Return the box round what changed, or round the part if the change is too fine to see."""
    areas = [(x, x.change) for x in layers if not x.change.is_empty]
    areas = areas or [(x, x.plain) for x in layers if not x.plain.is_empty]
    left, front, right, back = shapely.total_bounds([area for _, area in areas])
    return np.array([[left, front, areas[0][0].bottom], [right, back, areas[-1][0].top]])


def _point(at: Floats) -> str:
    return "({:.1f}, {:.1f}, {:.1f})".format(*(at.round(1) + 0.0))


def _place(part: Part, box: Floats) -> str:
    return f"The place is between {_point(box[0])} and {_point(box[1])} in {part.name}'s own frame."


def _finding(parts: Sequence[Part], failed: Measurement, place: str) -> Finding:
    names = " and ".join(part.name for part in parts)
    return Finding(
        code="EDIT_FAILS",
        severity="error",
        field=parts[0].name,
        value=failed.value,
        limit=failed.limit,
        message=f"The edit of {names} is refused. {failed.message} {place}".strip(),
        fix=_FIX,
    )
