"""The warnings about a gerotor that can be built."""

from collections.abc import Iterator

from cadgears.catalog.seals import lip_seals
from cadgears.core.findings import Changes, Finding, above, below
from cadgears.core.words import a_size
from cadgears.design.advice import LaidOut, remark, warning
from cadgears.design.cutters import cutter_too_wide
from cadgears.families.common.remarks import undercut_remarks
from cadgears.families.gerotor.layout import Layout

_ECCENTRICITY_OVER_GAP = 5
"""The least ratio of eccentricity to clearance that brings no warning. A tooth is two
eccentricities high, so the gap is then a tenth of its height."""
_SEALS_OFFERED = 3
"""How many of the nearest sizes of lip seal a fix tries."""


def remarks(design: LaidOut, layout: Layout) -> Iterator[Finding]:
    """Yield the warnings. The `design` serves only to word them and to try their fixes."""
    gear, pump = layout.rotors.gear, layout.pump
    if gear.clearance > (limit := gear.eccentricity / _ECCENTRICITY_OVER_GAP):
        message = (
            "The gaps at the tips are over a tenth of a tooth's height, so much will leak back."
        )
        changes: Changes = {"clearance": below(limit)}
        yield remark(design, "warning", "LEAKY_TEETH", "clearance", limit, message, changes)
    yield from undercut_remarks(design, gear, "pin_diameter")
    if (left := layout.rotors.outer_wall) < (wall := layout.rotors.process.wall) - 1e-9:
        message = f"The outer rotor has {left:.3g} mm behind its roots, not {a_size(wall)} wall."
        key, limit = "rotor_diameter", 2 * (layout.rotors.rim.back + wall)
        yield remark(design, "warning", "THIN_ROTOR", key, limit, message, {key: above(limit)})
    radii = [gear.pin_radius, layout.rotors.rim.tightest]
    if pump:
        radii.append(pump.inlet.corner)
    yield from cutter_too_wide(
        design, 2 * min(radii), "The rotors or ports" if pump else "The rotors"
    )
    if pump and not pump.shaft.seal:
        yield _without_seal(design, pump.shaft.diameter)


def _without_seal(design: LaidOut, shaft: float) -> Finding:
    nearest = sorted(lip_seals(), key=lambda size: abs(size - shaft))
    fixes: list[Changes] = [{"shaft_diameter": size} for size in nearest[:_SEALS_OFFERED]]
    message = f"No stock lip seal fits {a_size(shaft)} shaft, so the pump will weep there."
    larger = design._candidate_fixes
    return warning(design, "NO_SHAFT_SEAL", "shaft_diameter", message, *fixes, fallbacks=larger)
