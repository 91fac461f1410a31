"""What a ball drive does under its duty, and the findings if that is too much for it."""

from collections.abc import Callable, Iterator

import numpy as np

from cadgears.core.findings import Changes, Finding
from cadgears.core.results import Analysis, Figure, Table
from cadgears.families.ball.loads import PARTS, BallLoads
from cadgears.families.common.overload import G, judge_loading
from cadgears.geometry.numeric import Floats
from cadgears.rating.shafts import greased_speed
from cadgears.rating.strength import SurfaceStrength
from cadgears.rating.study import Study

_FORCE_METHOD = "elastic contacts behind the clearance; no friction"
_TABLE_PHASES = np.linspace(-90, 270, 37)
"""Degrees; one period of the outer track from valley to valley, in steps of 10."""


def analysis(loads: BallLoads, study: Study) -> Analysis:
    """Return the figures and tables of a ball drive under its duty."""
    duty, own, given = study.duty, study.duty.figures, study.design.duty
    forces = {f"peak_{name}_force": own[f"peak_{name}_force"] for name in PARTS}
    stresses = {f"{name}_stress": own[f"{name}_stress"] for name in PARTS}
    contacts = (each for each in duty.demands if isinstance(each.strength, SurfaceStrength))
    race = max(contacts, key=lambda demand: demand.share)
    constant = loads.lubrication.constant is not None
    figures = {
        "torque": Figure(duty.torque, "N\u00b7m", "the duty's" if given.torque else "as rated"),
        "speed": Figure(duty.speed, "rpm", "the duty's" if given.speed else "assumed"),
        "output_power": Figure(duty.power, "W", "torque times the output's speed"),
        "peak_ball_force": Figure(max(forces.values()), "N", "the most of the next three"),
        **{key: Figure(value, "N", _FORCE_METHOD) for key, value in forces.items()},
        "loaded_balls": Figure(own["loaded_balls"], "", "the same; the mean"),
        "thrust": Figure(own["thrust"], "N", "the same; the most that a bearing takes"),
        "peak_contact_stress": Figure(max(stresses.values()), "MPa", "the most of the next three"),
        **{key: Figure(value, "MPa", "Hertz point contact") for key, value in stresses.items()},
        "allowed_contact_stress": Figure(race.allowed, "MPa", f"on {race.part}, for the life"),
        "peak_sliding_speed": Figure(own["peak_sliding_speed"], "m/s", "at the inner cam"),
        "friction": Figure(own["friction"], "", "a constant" if constant else "Drozdov's formula"),
        "mesh_efficiency": Figure(duty.mesh_efficiency, "", "balls that slide at every contact"),
        **study.drive_figures(loads.layout.backlash),
    }
    columns = through_a_period(loads, duty.torque, _TABLE_PHASES)
    rows = [row for row in np.column_stack([*columns.values()]).round(3).tolist() if row[1]]
    table = Table(
        "One ball, while it is loaded; the outer track peaks at 90", dict(columns.keys()), rows
    )
    notes = ["Real balls roll at some contacts, so the efficiency is on the cautious side."]
    return Analysis(figures, {**study.tables(), "ball_loads": table}, [*notes, *study.notes()])


def through_a_period(
    loads: BallLoads, torque: float, phase: Floats
) -> dict[tuple[str, str], Floats]:
    """Return one ball's forces and stresses, as columns keyed by name and unit.

    `phase` is the ball's place in a period of the outer track, in degrees.
    """
    crossings = loads.layout.sleeves.crossings
    balls = loads.at(np.radians(phase) / crossings.outer.periods - crossings.slots[0])
    axial = balls.shared(1000 * torque)[0]
    columns = {("phase", "degrees"): phase, ("axial_force", "N"): axial[:, 0]}
    for name, touch in balls.touches.items():
        columns[f"{name}_force", "N"] = (touch.force * axial)[:, 0]
        columns[f"{name}_stress", "MPa"] = touch.stress(axial)[:, 0]
    return columns


def duty_findings(
    drive: G, loads_of: Callable[[G], BallLoads], scaled: Callable[[float], Changes]
) -> Iterator[Finding]:
    """Yield the findings of a drive that is too weak or too fast for its duty."""
    layout = loads_of(drive).layout

    def remedies_for(part: str, more: float) -> Iterator[Changes]:
        if part == "outer_cam" and layout.sleeves.surface != "exact":
            yield {"surface": "exact"}

    bearings_by_key = {"input_bearing": layout.rotor.bearing}
    fastest = greased_speed(layout.rotor.bearing)
    return judge_loading(drive, loads_of, fastest, bearings_by_key, remedies_for, scaled)
