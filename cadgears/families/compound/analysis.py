"""The analysis and plots of a compound drive."""

from collections.abc import Iterator

from cadgears.core.results import Analysis, Figure, Plot
from cadgears.families.compound.layout import CompoundLayout
from cadgears.families.compound.loads import CompoundLoads
from cadgears.rating.loading import Loading
from cadgears.rating.study import Study, line_of_action
from cadgears.stages.pin import mesh_plots

_STAGES = ("fixed ring", "output ring")
_SELF_LOCKING = 0.5
"""Below about this efficiency, friction keeps the output from driving the input."""


def analysis(layout: CompoundLayout, study: Study) -> Analysis:
    duty = study.duty
    first, second = duty.meshes
    circulating = second.load * second.pitch_speed / layout.motion.second.pins
    figures = study.mesh_figures() | {
        "mesh_efficiency": Figure(duty.mesh_efficiency, "", "both meshes, with friction's forces"),
        "circulating_power": Figure(circulating, "W", "what goes round between the meshes"),
        "tip_radius": Figure(layout.motion.first.tip_radius, "mm", "exact geometry"),
        "output_tip_radius": Figure(layout.motion.second.tip_radius, "mm", "exact geometry"),
        "disc_pin_force": Figure(duty.figures["disc_pin_force"], "N", "shared evenly"),
    }
    tables = {
        **study.tables(),
        "line_of_action": line_of_action(first, "Along the fixed ring's line of action"),
        "output_line_of_action": line_of_action(second, "Along the output ring's line of action"),
    }
    notes = list(study.notes())
    if duty.efficiency < _SELF_LOCKING:
        notes.insert(0, "With an efficiency under a half, expect that the output cannot drive it.")
    return Analysis(figures | study.drive_figures(layout.backlash), tables, notes)


def plots(loads: CompoundLoads, duty: Loading) -> Iterator[Plot]:
    eccentricity, links = loads.layout.crank.eccentricity, loads.layout.links
    stages = dict(zip(_STAGES, duty.meshes, strict=True))
    profiles = [mesh_plots.profile_panel(mesh.mesh.gear, name) for name, mesh in stages.items()]
    yield Plot("profile", "Profiles and lines of action", profiles, columns=2)
    speeds = [mesh_plots.speed_panels(mesh, name) for name, mesh in stages.items()]
    panels = [panel for row in zip(*speeds, strict=True) for panel in row]
    yield Plot("speeds", f"Speeds at {duty.speed:g} rpm", panels, columns=2)
    yield mesh_plots.flank_plot(stages)

    holes = mesh_plots.circles(
        [at + eccentricity for at in links.centres], links.dowel.diameter / 2
    )
    bore = mesh_plots.circles([eccentricity], loads.layout.crank.bearing.diameter / 2)
    outlines = [mesh_plots.curve("", points, "thin", 1) for points in (holes, bore)]
    acting = list(loads.forces(duty.torque, 0.0))
    panels = [
        mesh_plots.force_panel(mesh.gear, outlines, [f for f in acting if f.on == name], name)
        for name, mesh in zip(("disc_1", "disc_2"), loads.meshes, strict=True)
    ]
    yield Plot("forces", f"Forces on the discs at {duty.torque:g} N m", panels, columns=2)
