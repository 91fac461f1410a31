"""The analysis, plots and overload findings of a cycloidal drive."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache

from cadgears.core.findings import Changes, Finding
from cadgears.core.results import Analysis, Figure, Force, Plot
from cadgears.families.common.gearbox import PinGearbox
from cadgears.families.common.overload import judge_duty
from cadgears.families.cycloidal import trimming
from cadgears.families.cycloidal.layout import layout_of, loads_of
from cadgears.rating.study import Study, line_of_action
from cadgears.stages.pin import mesh_plots
from cadgears.stages.pin.loads import Loads

_BEAMS = {
    "built in": "a beam between the carrier's plates",
    "tied": "a cantilever, hinged to a ring that only the pins hold",
    "free": "a cantilever",
}
"""How an output pin is modelled, by how its far end is held."""
_FLANKS_PLOTTED = 3
"""How many lengths of flank one plot compares."""
_DEEPEST_CUT_FORCE = 4
"""The flank plot prefers cuts that raise the peak pin force by less than this factor."""


@lru_cache(maxsize=4)
def _study(drive: PinGearbox) -> tuple[Study, list[trimming.Zone]]:
    study = Study.of(drive, loads_of(drive))
    return study, trimming.zones(loads_of(drive), study.duty)


def analysis(drive: PinGearbox) -> Analysis:
    study, zones = _study(drive)
    layout = layout_of(drive)
    duty, own = study.duty, study.duty.figures
    figures = study.mesh_figures() | {
        "mesh_efficiency": Figure(duty.mesh_efficiency, "", "1 less friction over output power"),
        "tip_radius": Figure(layout.stage.gear.tip_radius, "mm", "exact geometry"),
        "peak_output_pin_force": Figure(
            own["peak_output_pin_force"], "N", "elastic pins behind the holes' play"
        ),
        "output_pin_bending_stress": Figure(
            own["output_pin_bending_stress"], "MPa", _BEAMS[layout.supports.far_ends]
        ),
        "output_hole_stress": Figure(own["output_hole_stress"], "MPa", "Hertz line contact"),
        "output_pin_friction_power": Figure(
            own["output_pin_friction_power"], "W", "the pins slide; friction as on the lobes"
        ),
    }
    figures |= study.drive_figures(layout.backlash)
    figures["recommended_steps"] = Figure(trimming.recommended(zones).steps, "", trimming.RULE)
    tables = {
        **study.tables(),
        "line_of_action": line_of_action(duty.meshes[0]),
        "tip_removal": trimming.table(zones),
    }
    notes = [trimming.verdict(zones), *study.notes()]
    if layout.stage.gear.last_phase < math.pi - 1e-9:
        notes.insert(1, "The flanks end in corners, whose edge contact is not modelled.")
    return Analysis(figures, tables, notes)


def forces(drive: PinGearbox, angle: float) -> Iterator[Force]:
    if drive.duty.torque:
        yield from loads_of(drive).forces(drive.duty.torque, angle)


def plots(drive: PinGearbox) -> Iterator[Plot]:
    study, zones = _study(drive)
    loads, duty = loads_of(drive), study.duty
    yield Plot(
        "profile", "Profile and line of action", [mesh_plots.profile_panel(loads.stage.gear)]
    )
    yield Plot("speeds", f"Speeds at {duty.speed:g} rpm", mesh_plots.speed_panels(duty.meshes[0]))
    yield _flank_plot(zones, loads.stage.choices.active_steps)
    yield from _force_plot(loads, duty.torque)
    yield study.life_plot()


def _flank_plot(zones: list[trimming.Zone], active_steps: float | None) -> Plot:
    """Return a plot that compares the loads on flanks of three lengths.

    It prefers the full profile, the design's own and the recommended; then a deep and a mild cut.
    """
    own = [zone for zone in zones if zone.steps == active_steps]
    most_force = _DEEPEST_CUT_FORCE * zones[0].loading.peak_force
    cuts = [zone for zone in zones if zone.loading.peak_force < most_force]
    wanted = [zones[0], *own, trimming.recommended(zones), cuts[-1], cuts[len(cuts) // 2], *zones]
    steps = list(dict.fromkeys(zone.steps for zone in wanted))[:_FLANKS_PLOTTED]
    return mesh_plots.flank_plot({z.name: z.loading.meshes[0] for z in zones if z.steps in steps})


def _force_plot(loads: Loads, torque: float) -> Iterator[Plot]:
    """Yield a plot of the forces on the first disc, if there are any."""
    gear, output = loads.stage.gear, loads.stage.output
    name, shift = loads.stage.wheel_name(0), gear.eccentricity
    holes = mesh_plots.circles([at + shift for at in output.centres()], output.hole / 2)
    bore = mesh_plots.circles([shift], loads.stage.crank.bearing.diameter / 2)
    pins = mesh_plots.circles(output.centres(), output.diameter / 2)
    outlines = [
        mesh_plots.curve("", points, "thin", colour)
        for points, colour in [(holes, 1), (bore, 1), (pins, 2)]
    ]
    acting = [force for force in loads.forces(torque, 0.0) if force.on == name]
    if acting:
        panel = mesh_plots.force_panel(gear, outlines, acting, f"At {torque:g} N m")
        yield Plot("forces", f"Forces on {name}", [panel])


def duty_findings(drive: PinGearbox) -> Iterator[Finding]:
    """Yield the findings of a drive that is too weak or too fast for its duty."""
    layout = layout_of(drive)
    remedies: list[Changes] = []
    if layout.stage.gear.trimmed:
        remedies.append(
            {"active_steps": None}
            | ({"extra_angle": None} if layout.stage.choices.extra_angle else {})
        )
    if layout.stage.choices.discs == 1:
        remedies.append({"discs": 2})
    return judge_duty(drive, loads_of, layout.stage.crank, remedies)
