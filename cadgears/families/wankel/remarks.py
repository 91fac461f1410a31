"""The warnings and notes about an engine that can be built."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import partial

from cadgears.core.findings import Changes, Finding, above
from cadgears.design.advice import warning
from cadgears.families.common.layered import Layered
from cadgears.families.wankel.layout import EngineChoices, Layout
from cadgears.families.wankel.outlines import proportioned

_RADIUS_OVER_SHIFT = 40
"""A fix for sharp seals offers a parallel shift of the generating radius over this. A Mazda 13B
has 102 mm over 3 mm, which is 34."""
_WIDER = 2
"""The factor by which a fix widens the housing, to make room for ball bearings."""
_LARGER = 1.5
"""The factor by which a fix enlarges the whole engine, to make room for ball bearings."""


def remarks(engine: Layered, layout: Layout, chosen: EngineChoices) -> Iterator[Finding]:
    """Yield warnings and notes. The `engine` serves only to word them and to try their fixes."""
    bore, process, core = layout.bore, layout.process, layout.core
    note = partial(warning, engine, severity="info", guess=False)
    if (tooth := layout.gears.fixed.width) < process.thin_wall:
        message = f"The timing gears' teeth are {tooth:.2g} mm thick, too fine for this process."
        field = "gear_teeth" if chosen.gear_teeth else "eccentricity"
        yield warning(engine, "FINE_TEETH", field, message, fallbacks=engine._candidate_fixes)
    if layout.seal and not layout.seal.tip:
        message = "Without a parallel shift the seals have sharp tips, which wear quickly."
        shift = {"parallel_shift": above(bore.radius / _RADIUS_OVER_SHIFT)}
        no_seals = {"apex_seals": False}
        yield note("SHARP_SEALS", "parallel_shift", message, shift, fallbacks=lambda: [no_seals])
    journals = {"shaft": core.main, "rotor": core.eccentric}
    plain = [name for name, journal in journals.items() if not journal.bearing]
    if plain:
        message = f"No stock ball bearing fits, so the {' and the '.join(plain)} will run plain."
        remedies: list[Changes] = [{"width": above(_WIDER * layout.width)}, engine._scaled(_LARGER)]
        if given := [key for key, value in asdict(chosen.core).items() if value]:
            remedies = [dict.fromkeys(given)]
        yield note("PLAIN_BEARINGS", "shaft_diameter", message, *remedies)
    least_convex = bore.apexes**2 / 2  # the radius over eccentricity below which flanks are hollow
    if bore.radius < least_convex * bore.eccentricity:
        message = "The flanks are partly hollow: sound, but unusual in an engine."
        yield note("HOLLOW_FLANKS", "eccentricity", message, *proportioned(bore, least_convex))
