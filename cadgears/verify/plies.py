"""The proof that each part of a sheet design is one piece, one sheet thick, and cut through."""

import shapely

from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Part
from cadgears.geometry.shapes import Edited, Feature, Stack, Turned
from cadgears.verify.result import Measurement, tally
from cadgears.verify.scene import FLUSH
from cadgears.verify.sections import slabs

_SAME_AREA = 1e-3
"""mm2; two sections that differ by less are the same."""


def measure_plies(mechanism: Mechanism) -> list[Measurement]:
    """Measure that each part to make can be cut from the sheet, if the design has one."""
    sheet = mechanism.sheet
    made = [part for part in mechanism.parts if part.source == "make"] if sheet else []
    faults = [(part.name, f"{part.name} {text}.") for part in made if (text := _fault(part, sheet))]
    success = f"Each of the {len(made)} parts to make is a through cut in {sheet:g} mm sheet."
    return tally("through cuts", faults, success) if made else []


def _slants(feature: Feature) -> bool:
    """Whether a feature has a chamfer or a cone. Slabs leave those out, so they cannot tell."""
    corners = feature.corners if isinstance(feature, Turned) else ()
    sides = zip(corners, (*corners[1:], *corners[:1]), strict=True)
    return any(min(abs(a[0] - b[0]), abs(a[1] - b[1])) > FLUSH for a, b in sides)


def _fault(part: Part, sheet: float) -> str:
    """Return why the part cannot be cut from this sheet, or an empty string if it can."""
    # An edit's sloping faces show in its sections.
    shape = part.shape.plain if isinstance(part.shape, Edited) else part.shape
    if not isinstance(shape, Stack) or shape.across:
        return "has a face that is neither level nor upright"
    if any(map(_slants, (*shape.add, *shape.cut))):
        return "has a chamfer or a cone, which no through cut gives"
    layers = slabs(part.shape)
    if abs((height := layers[-1].top - layers[0].bottom) - sheet) > FLUSH:
        return f"is {height:.4g} mm thick, and the sheet {sheet:g} mm"
    first = layers[0].area
    if any(first.symmetric_difference(layer.area).area > _SAME_AREA for layer in layers[1:]):
        return "has a pocket or a step, which no through cut gives"
    if shapely.get_num_geometries(first) > 1:
        return "falls into pieces when it is cut"
    return ""
