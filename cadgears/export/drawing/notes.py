"""The notes of a part's drawing."""

from collections.abc import Iterator, Mapping

import numpy as np

from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Part
from cadgears.export.drawing.fits import Tolerance
from cadgears.export.drawing.pen import ABOUT, DEGREES, TIMES, number
from cadgears.export.drawing.scheme import Scheme
from cadgears.export.drawing.sheet import Listing
from cadgears.export.drawing.tables import model_of
from cadgears.export.drawing.walls import OUTLINE_CHORD, Wall, walls
from cadgears.export.drawing.working import WorkingFeatures, budget_for
from cadgears.export.product import Product
from cadgears.geometry.plan import plan_of
from cadgears.geometry.shapes import Edited, Turned, has_loose_blank

_RUBBING = ("running", "seal track")
_END_FLOAT_SHARE = 1 / 4
"""The share of the process's end float by which a face that meets another part may be off."""
_LONG_HOLE = 8
"""In diameters. An ordinary tap does not reach through a longer hole."""


def notes(
    product: Product,
    part: Part,
    profiled: bool,
    fitted: Mapping[Wall, Tolerance],
    work: WorkingFeatures,
    scheme: Scheme,
) -> Listing:
    """Return a part's numbered notes. It is `profiled` if it has a table for a profile."""
    process = product.process_of(part)
    lines = [part.full_description.rstrip(".") + "."]
    lines.append(f"What has no dimension here is defined by {model_of(product, part)}.")
    if isinstance(part.shape, Edited):
        lines.append("EDITED: the views show the edit, but all dimensions are the plain part's.")
    if has_loose_blank(part.shape) or (part.surfaces and not profiled):
        names = ", ".join(surface.name for surface in part.surfaces) or "sculpted faces"
        band = f", within {ABOUT}{number(process.clearance / 2)}" if process.clearance else ""
        lines.append(f"Make the {names} to that model{band}.")
    if process.sheet:
        lines.append(
            f"Cut right through {number(process.sheet)} mm sheet. Sizes are after the cut."
        )
    if not (process.printed or process.sheet):
        lines.append("General tolerances ISO 2768-mK. Deburr, but keep working edges sharp.")
        limit = number(process.end_float * _END_FLOAT_SHARE)
        lines.append(f"Heights of faces that meet other parts: {ABOUT}{limit}.")
        lines += _datum_notes(scheme)
        lines += _budget_notes(product, fitted, work)
        lines += _matched_set_notes(product.mechanism, part, work)
    lines += _thread_notes(part)
    lines += _hardness_notes(product.mechanism, part, fitted)
    lines += _chamfer_notes(part)
    lines.append("Heights count from the lowest face. In the plan, angles turn from +X toward +Y.")
    return Listing(
        "NOTES", shares=(1, 20), rows=[(str(k), line) for k, line in enumerate(lines, 1)]
    )


def _chamfer_notes(part: Part) -> Iterator[str]:
    stack = plan_of(part.shape).stack
    sides = (
        side
        for item in (*stack.add, *stack.cut)
        if isinstance(item, Turned)
        for side in np.abs(np.diff([*item.corners, item.corners[0]], axis=0))
    )
    chamfers = {number(run) for run, rise in sides if run > 1e-6 and abs(run - rise) < 1e-6}
    if chamfers:
        yield f"Chamfers as drawn: {', '.join(sorted(chamfers))} {TIMES} 45{DEGREES}."


def _datum_notes(scheme: Scheme) -> Iterator[str]:
    if scheme.datums:
        named = "; ".join(f"{letter} {words}" for letter, words in sorted(scheme.datums.items()))
        yield f"Tolerancing ISO 8015 and ISO 1101. Datums: {named}."
    kinds = {x.characteristic for marking in scheme.marks.values() for x in marking.controls}
    if kinds & {"position", "profile"}:
        yield (
            "Boxed sizes and the model's profiles are exact. All position and profile zones "
            "hold together, as one pattern."
        )


def _budget_notes(
    product: Product, fitted: Mapping[Wall, Tolerance], work: WorkingFeatures
) -> Iterator[str]:
    """Yield a note where the part's limits are tighter than usual, or still too wide."""
    if not (budget := budget_for(product.mechanism)):
        return
    cams = any(fit.job == "bearing journal" and not wall.axial for wall, fit in fitted.items())
    sums = {"lobes": ("TIGHT_TOLERANCES", budget.mesh_factor)}
    sums["output holes"] = "TIGHT_OUTPUT_HOLES", budget.output_factor
    own = [name for name in sums if cams or name in work.sums]
    if own and not budget.never_jams:
        yield "The gaps are too small for the tolerances: parts within these limits may still jam."
    for name in own if budget.limits != budget.tolerances else ():
        code, factor = sums[name]
        if 0 < factor < 1:
            yield (
                f"The limits for the {name} are {factor:.0%} of the process's usual tolerances "
                f"({code}). Any wider, and the drive may jam."
            )


def _matched_set_notes(mechanism: Mechanism, part: Part, work: WorkingFeatures) -> Iterator[str]:
    """Yield notes on what to finish in one setting: parts that share pins, and each disc."""
    holders: dict[Part, dict[Part, None]] = {}
    for joint in mechanism.joints:
        pin, host = joint.first, joint.second
        located = joint.fit and joint.fit.purpose in ("dowel", "spigot")
        if located and not pin.part.group and host.part.group and mechanism.quantity(pin.part) > 1:
            holders.setdefault(pin.part, {})[host.part] = None
    mates = [x for hosts in holders.values() if part in hosts for x in hosts if x is not part]
    if mates:
        names = " and ".join(dict.fromkeys(mate.name for mate in mates))
        yield f"Finish the pin holes and the seats in one setting with {names}, and mark the set."
    if (
        work.holes
        and len({x.track for x in mechanism.contacts if x.budgeted == "output holes"}) > 1
    ):
        yield "Finish the profile, bore and holes in one setting, and all discs of a drive alike."


def _thread_notes(part: Part) -> Iterator[str]:
    tapped = [w for w in walls(part) if plan_of(part.shape).thread(w.centre, w.diameter)]
    if any(not (wall.open_above and wall.open_below) for wall in tapped):
        yield "Tap blind holes to within half a diameter of their bottom."
    if any(
        w.open_above and w.open_below and w.top - w.bottom > _LONG_HOLE * w.diameter for w in tapped
    ):
        yield "Long through holes need their thread only 3 diameters deep from each end."
    across = (cut for cut in plan_of(part.shape).stack.across if cut.thread)
    slenderness = (
        (x.end - x.start) / np.ptp(x.region.outer.points(OUTLINE_CHORD).real) for x in across
    )
    if max(slenderness, default=0) > _LONG_HOLE:
        yield "A long cross hole needs its thread only 3 diameters deep from outside."


def _hardness_notes(
    mechanism: Mechanism, part: Part, fitted: Mapping[Wall, Tolerance]
) -> Iterator[str]:
    """Yield the notes on a part's hardness.

    A hardened part that only holds others is rated for its strength, so it is left tougher.
    """
    if not part.hardened:
        return
    touching = {x.part for c in mechanism.contacts for x in (c.track, *c.followers)}
    rubbed = any(fit.raceway or fit.job in _RUBBING for fit in fitted.values())
    holds = any(fit.job for fit in fitted.values())
    tapped = any(plan_of(part.shape).thread(wall.centre, wall.diameter) for wall in walls(part))
    first = "Cut the threads, then harden" if tapped else "Harden"
    if part.surfaces or part in touching or rubbed or not holds:
        yield f"{first} and temper to 58 to 62 HRC. Finish to size afterwards."
    else:
        yield (
            f"{first} and temper to 50 to 54 HRC, for strength only: nothing runs on this part. "
            "Finish to size afterwards."
        )
