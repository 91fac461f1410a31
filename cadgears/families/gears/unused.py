"""The keys that a pair does not read."""

from collections.abc import Iterator

from cadgears.design.unused import Unused
from cadgears.families.gears.fixes import HEIGHTS, HUBS, PINS, ROLLING, ROOTS
from cadgears.families.gears.layout import lay_out
from cadgears.families.gears.spec import PairSpec, TeethSpec

_RIM = ("rim", "mounting_holes", "mounting_screw")
_ARCHES = ("pinion_arches", "wheel_arches", "contact", "cusp_radius", "casing")
_WHEEL = ("wheel_bore", "wheel_bore_shape", "wheel_hub_length", "wheel_hub_diameter")


def unused_keys(spec: PairSpec) -> Iterator[Unused]:
    """Yield the keys that do not apply to this pair.

    The list ends early, with `Unfit`, if the pair cannot be laid out.
    """
    yield Unused(_of_other_kinds(spec.teeth), "The pair is of another kind")
    yield Unused(["duty.friction"], "Gears are rated without friction")
    if spec.teeth.roots.form != "filleted":
        yield Unused(["root_radius"], "The roots are not filleted", asks=True)
    layout = lay_out(spec)
    if spec.rim.holes == 0:
        yield Unused(["mounting_screw"], "There are no mounting holes")
    hubs = {"pinion": layout.pinion_hub, "wheel": layout.wheel_hub}
    for gear, hub in hubs.items():
        if not hub.shaft:
            yield Unused([f"{gear}_bore_shape"], f"The {gear} has no bore")
        if not hub.length:
            yield Unused([f"{gear}_hub_diameter"], f"The {gear}'s hub has no length", asks=True)
    if not any(hub.screw for hub in hubs.values()):
        yield Unused(["set_screw"], "Neither gear has both a bore and a hub", asks=True)
    has_pins = layout.shrouds or layout.casing
    if not layout.casing:
        yield Unused(["hole_allowance"], "Nothing turns in a hole, and bores take seat_allowance")
    if not has_pins:
        yield Unused(["press_allowance"], "No pin is pressed in, and bores take seat_allowance")
    if not any(hub.shaft for hub in hubs.values()):
        yield Unused(["seat_allowance", *([] if has_pins else ["chamfer"])], "There is no bore")


def _of_other_kinds(spec: TeethSpec) -> list[str]:
    """Return the keys that only other kinds of pair read."""
    has_rim = spec.is_internal or spec.kind == "rack"
    keys = [*(_WHEEL if has_rim else _RIM)]
    keys += (*ROLLING, *ROOTS) if spec.kind == "lantern" else PINS
    keys += ROLLING if spec.kind == "clock" else ()
    if spec.kind != "full_arc":
        return [*keys, *_ARCHES]
    both = (spec.pinion_arches or spec.wheel_arches or "both") == "both"
    keys += [*HEIGHTS, *(["cusp_radius"] if both else ROLLING)]
    return [*keys, *(("casing", *ROOTS) if has_rim else HUBS)]
