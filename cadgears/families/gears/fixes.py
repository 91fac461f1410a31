"""Groups of related gear keys, and the fixes to try when changing a single key is not enough."""

from collections.abc import Iterable, Iterator

from cadgears.core.findings import Changes, above, below
from cadgears.design.base import Design
from cadgears.families.gears.spec import TeethSpec

ROLLING = ("outer_rolling_diameter", "inner_rolling_diameter")
HEIGHTS = ("addendum", "dedendum", "thinning")
ROOTS = ("root_radius", "roots")
PINS = ("pin_diameter", "pin_style")
HUBS = (
    "pinion_hub_length",
    "pinion_hub_diameter",
    "wheel_hub_length",
    "wheel_hub_diameter",
    "set_screw",
)
_BORES = ("pinion_bore", "wheel_bore", "wheel_bore_shape")
CHOICES = (*HEIGHTS, *ROLLING, *ROOTS, *PINS, "cusp_radius", *_BORES, *HUBS)
"""The keys that are worked out when they are left out."""
_RING_EXTRA_TEETH = (4, 6, 8, 12)
"""How many more teeth than its pinion a fix gives a ring, in the order tried. A greater difference
leaves the tips more room."""
_PINION_TEETH = (6, 8, 12)
"""The tooth counts to which a fix raises a small pinion, in the order tried."""
_MODULE_FACTORS = (1.5, 2.5, 5, 20, 100)
"""The factors by which a fix enlarges the module, in the order tried."""
_MODULE_OVER_CLEARANCE = 10
"""The least ratio of module to clearance after a fix reduces the clearance. A judgement."""
SAFE_PAIR: Changes = {"clearance": 0, "pinion_teeth": 12, "wheel_teeth": 30}
"""The last resort: counts that mesh in any kind of pair with teeth."""


def given(design: Design, keys: Iterable[str]) -> list[str]:
    """Return those of the keys for which the design gives a value."""
    return [key for key in keys if getattr(design, key) is not None]


def candidate_fixes(spec: TeethSpec, chosen: list[str]) -> Iterator[Changes]:
    """Yield ever larger changes that may cure a fault. `chosen` are keys that could be left out."""
    pinion, wheel = spec.pinion_teeth, spec.wheel_teeth
    left_out = dict.fromkeys(chosen)
    if spec.clearance:
        yield {"clearance": below(min(spec.clearance / 2, spec.module / _MODULE_OVER_CLEARANCE))}
    if spec.kind == "internal":
        yield from (
            {"wheel_teeth": pinion + more} for more in _RING_EXTRA_TEETH if pinion + more > wheel
        )
    if spec.kind != "full_arc":
        for least in _PINION_TEETH:
            more = {"pinion_teeth": least} if pinion < least else {}
            needed = (
                max(pinion, least) + _RING_EXTRA_TEETH[-1] if spec.kind == "internal" else least
            )
            if wheel < needed:
                more["wheel_teeth"] = needed
            if more:
                yield from (more, left_out | more)
    for factor in _MODULE_FACTORS:
        yield from (base | {"module": above(spec.module * factor)} for base in ({}, left_out))
    # Whole arches in a ring need just one lobe more.
    one_more = {"wheel_teeth": SAFE_PAIR["pinion_teeth"] + 1} if spec.contact else {}
    yield left_out | SAFE_PAIR | one_more
