"""Rotors whose lobes are whole arches, and the timing gears that two such rotors need.

An *arch* is the whole of a cycloid, from one cusp on the pitch circle to the next. The radii of the
circles that draw it, outside and inside the pitch circle, add up to half the module.
"""

import math

from cadgears.catalog.processes import process as named_process
from cadgears.core.findings import Changes, Unfit, above, below
from cadgears.families.gears.spec import TeethSpec
from cadgears.geometry.teeth import arched, contact_ratio, toothed
from cadgears.stages.teeth.pair import Pair
from cadgears.stages.teeth.roots import with_roots

_USUAL_CUSP = 1 / 8
"""Modules; the largest radius that a cusp gets unless one is given. A judgement."""
_MOST_OFFSET = 1 / 4
"""Modules; the limit on clearance plus cusp radius, beyond which little is left of a lobe. A
judgement."""
_SAFE_OFFSET = 1 / 16
"""Modules; the clearance or cusp radius that a fix offers, well inside `_MOST_OFFSET`."""
_LEAST_ROOT_RADIUS = 1 / 20
"""Modules; below this the roots are taken to reach the rotor's centre. A judgement."""
_LEAST_ROLLING_SHARE = 0.1
"""The least share of the module that either rolling diameter may be. A judgement."""
_FEWEST_TIMING_TEETH = 12
"""The fewest teeth on the smaller timing gear, so that the pair meshes smoothly. A judgement."""
_MODULE_OVER_CLEARANCE = 5
"""The least ratio of the timing gears' module to their clearance. Finer teeth would lose too much
to the clearance. A judgement."""


def _pinion_arches(spec: TeethSpec, ring: bool) -> str:
    """Return the pinion's kind of arch, or raise `Unfit` if the wheel's does not mesh with it."""
    mate_of = {"both": "both", "epi": "epi" if ring else "hypo", "hypo": "hypo" if ring else "epi"}
    own = spec.pinion_arches or mate_of[spec.wheel_arches or "both"]
    other = spec.wheel_arches or mate_of[own]
    if other != mate_of[own]:
        names = {"both": "arches of both kinds", "epi": "epicycloids", "hypo": "hypocycloids"}
        subject = f"{names[own]} {'inside' if ring else 'against'} {names[other]}".capitalize()
        remedy: Changes = {"wheel_arches": mate_of[own]}
        if own == "hypo" or (own == "both" and (other == "epi") == ring):
            message = f"{subject} lose touch, and do not drive."
            raise Unfit("CANNOT_DRIVE", "wheel_arches", None, message, remedy)
        raise Unfit("TEETH_COLLIDE", "wheel_arches", None, f"{subject} collide.", remedy)
    return own


def arched_pair(spec: TeethSpec) -> Pair:
    """Return a pinion and a wheel or ring whose lobes are whole arches, or raise `Unfit`."""
    ring, process, module = spec.is_internal, spec.process, spec.module
    arches = _pinion_arches(spec, ring)
    if ring and spec.wheel_teeth > (count := spec.pinion_teeth + 1):
        message = "Whole arches drive at every angle only in a ring that has just one lobe more."
        raise Unfit("CANNOT_DRIVE", "wheel_teeth", count, message, {"wheel_teeth": count})
    # Rotors must never touch, so they get more room than the timing gears that keep them apart.
    clearance = process.clearance * (1 if ring or spec.clearance is not None else 2)
    # Split half the module between the two rolling radii. Arches of one kind have cusps to round.
    if arches == "both":
        outside, rounding = _outer_rolling_radius(spec), 0.0
    else:
        outside = module / 2 if arches == "epi" else 0.0
        usual = 0.0 if process.name == "exact" else min(process.thin_wall / 2, _USUAL_CUSP * module)
        rounding = usual if spec.cusp_radius is None else spec.cusp_radius
    inside = module / 2 - outside
    # Each outline moves only to the side that turns its cusps into arcs.
    if arches == "epi":
        pinion_offset = -rounding - clearance
        wheel_offset = -rounding if ring else rounding
    else:
        pinion_offset = rounding
        wheel_offset = (1 if ring else -1) * (rounding + clearance)
    pinion = arched(spec.pinion_teeth, outside, inside, pinion_offset)
    wheel_radii = (outside, inside) if ring else (inside, outside)
    wheel = arched(spec.wheel_teeth, *wheel_radii, wheel_offset)
    if rounding + clearance > _MOST_OFFSET * module:
        key = "cusp_radius" if rounding > clearance else "clearance"
        limit = _MOST_OFFSET * module - min(rounding, clearance)
        message = "The clearance and the cusps' radius take away most of the lobes."
        raise Unfit("LOBES_LOST", key, limit, message, {key: below(_SAFE_OFFSET * module)})
    for teeth, key in ((pinion, "pinion_teeth"), (wheel, "wheel_teeth")):
        if teeth.radii[0] < _LEAST_ROOT_RADIUS * module:
            message = "The roots reach the middle of the gear."
            if teeth.count == 2:
                message = "A hypocycloid of two arches is a straight line."
            rounded = {"cusp_radius": below(_USUAL_CUSP * module)}
            raise Unfit("NO_BODY", key, 3, message, {key: 3}, rounded)
    return Pair(pinion, wheel, ring=ring, clearance=clearance)


def _outer_rolling_radius(spec: TeethSpec) -> float:
    """Return the radius of the circle that draws the pinion's epicycloids, or raise `Unfit`."""
    outer, inner = spec.outer_rolling_diameter, spec.inner_rolling_diameter
    size = outer or spec.module - (inner or spec.module / 2)
    fits = not (outer and inner) or math.isclose(outer + inner, spec.module)
    share = round(size / spec.module, 9)
    if not (fits and _LEAST_ROLLING_SHARE <= share <= 1 - _LEAST_ROLLING_SHARE):
        key = "inner_rolling_diameter" if inner else "outer_rolling_diameter"
        message = (
            f"The two rolling diameters must add up to the module, {spec.module:g} mm, "
            "and each be a tenth of it at least."
        )
        raise Unfit("ARCHES_DO_NOT_CLOSE", key, None, message, {key: None})
    return size / 2


def timing_pair(spec: TeethSpec, rotors: Pair) -> Pair:
    """Return the gears that keep two rotors in phase, on the same axes; or raise `Unfit`."""
    # An odd number of teeth for each lobe puts a tooth under each lobe, and a space under each gap.
    multiple = math.ceil(_FEWEST_TIMING_TEETH / min(spec.pinion_teeth, spec.wheel_teeth)) | 1
    module = spec.module / multiple
    clearance = min(named_process(spec.process.name).clearance, rotors.clearance / 2)
    counts = spec.pinion_teeth * multiple, spec.wheel_teeth * multiple
    inside, outside = (module * count / 4 for count in counts)  # for radial flanks
    pinion = toothed(counts[0], module, outside, inside)
    wheel = toothed(counts[1], module, inside, outside, clearance=clearance)
    if clearance > module / _MODULE_OVER_CLEARANCE:
        limit = _MODULE_OVER_CLEARANCE * clearance * multiple
        message = "The teeth of the timing gears are too fine for their clearance."
        raise Unfit("TIMING_TOO_FINE", "module", limit, message, {"module": above(limit)})
    pair = Pair(pinion, wheel, clearance=clearance, contact_ratio=contact_ratio(pinion, wheel))
    return with_roots([pair], spec.roots)[0]
