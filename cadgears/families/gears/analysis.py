"""The speeds, forces and stresses of a pair of gears under its duty, and the plots of its mesh."""

import math
from collections.abc import Iterator

import numpy as np

from cadgears.catalog.materials import Material
from cadgears.core.results import Analysis, Figure, Panel, Plot, Series
from cadgears.design.keys import Duty
from cadgears.families.common.plotting import series
from cadgears.families.gears.figures import displacement
from cadgears.families.gears.layout import Layout
from cadgears.families.gears.loads import demands, tangential_force
from cadgears.geometry.lantern import LanternPinion
from cadgears.geometry.numeric import Points, cis
from cadgears.geometry.outline import circle
from cadgears.geometry.teeth import Teeth
from cadgears.rating.demand import ENDURANCE
from cadgears.stages.teeth.clock import action_of
from cadgears.stages.teeth.pair import Pair
from cadgears.stages.teeth.strength import LEWIS

_MOST_DRAWN_WHOLE = 12
"""Teeth; a pinion with more is drawn only near the mesh."""
_DRAWN_PITCHES = 2.7
"""How far from the pitch point the teeth are drawn, in pitches."""
_RACK_PITCHES = 4
"""Teeth of a rack that are worked out on each side of the mesh; enough to fill the drawing."""
_DRAWN_TOLERANCE = 1 / 500
"""Modules; how far a drawn outline may stray from the true one."""
_HEADROOM = 1.4
"""The upper limit of the free-turn plot, as a multiple of the backlash. It leaves room for the
legend."""


def _rolls(pair: Pair, pinion: Teeth) -> tuple[float, float]:
    """Return how far the inner and the outer rolling circle turn while a tooth is in mesh."""
    wheel = pair.wheel
    assert isinstance(wheel, Teeth)
    tip = (wheel.lower, wheel.heights[0]) if pair.ring else (wheel.upper, wheel.heights[1])
    return tip[0].roll(tip[1]), pinion.upper.roll(pinion.heights[1])


def analysis(layout: Layout, duty: Duty, body: Material, ratio: float) -> Analysis:
    """Return the pressure angle, and the speeds, forces and stresses that the duty gives."""
    pair = layout.driving
    found: dict[str, Figure] = {}
    notes = []
    if pair.contact_ratio and isinstance(pair.pinion, Teeth):
        steepest = math.degrees(max(_rolls(pair, pair.pinion)) / 2)
        found["peak_pressure_angle"] = Figure(steepest, "deg", "half the roll at a tip")
    if pair.is_clock:
        steepest = math.degrees(action_of(pair).peak_pressure_angle)
        found["peak_pressure_angle"] = Figure(steepest, "deg", "on a leaf, as the pair is turned")
        notes.append(
            "The clock form is meant for the wheel to drive. The input's speed and torque are "
            "the pinion's all the same."
        )
    if duty.speed:
        found |= _at_speed(layout, duty.speed, ratio)
    if duty.torque:
        found |= _under_torque(layout, body, duty.torque)
        if pair.wheel.straight:
            notes.append("A rack has no output shaft, so the torque is taken as the pinion's.")
        if not pair.has_teeth:
            notes.append("Whole arches in a ring are not rated.")
    else:
        notes.append("Give duty.torque for forces and stresses.")
    return Analysis(found, notes=notes)


def _at_speed(layout: Layout, rpm: float, ratio: float) -> dict[str, Figure]:
    pair = layout.driving
    speed = rpm * math.tau * pair.pinion.pitch_radius / (60 * 1000)
    found = {"pitch_line_speed": Figure(speed, "m/s", "pitch circle and input speed")}
    if not pair.wheel.straight:
        found["output_speed"] = Figure(rpm / ratio, "rpm", "tooth counts")
    if layout.casing:
        flow = displacement(layout) * rpm / 1000
        found["flow"] = Figure(flow, "L/min", "displacement and speed, without leakage")
    return found


def _under_torque(layout: Layout, body: Material, torque: float) -> dict[str, Figure]:
    pinion = layout.driving.pinion
    force = tangential_force(layout, torque)
    found = {
        "tangential_force": Figure(force, "N", "torque over pitch radius"),
        "input_torque": Figure(force * pinion.pitch_radius / 1000, "N\u00b7m", "without friction"),
    }
    bending = demands(layout, body, torque)
    for name, demand in zip(("pinion", "wheel"), bending, strict=False):
        model = LEWIS
        if name == "pinion" and isinstance(pinion, LanternPinion):
            model = "one pin, held at both ends, loaded midway"
        found[f"{name}_bending_stress"] = Figure(demand.value, "MPa", model, demand.share)
    if bending:
        rated = torque / max(demand.share for demand in bending)
        model = f"the bending stress at {ENDURANCE:g} of the strength"
        found["rated_torque"] = Figure(rated, "N\u00b7m", model)
    return found


def _drawing(pair: Pair) -> Panel:
    """Draw the teeth near the pitch point, or whole arches all round."""
    pinion, wheel, pose = pair.pinion, pair.wheel, pair.wheel_pose(0)
    tolerance = _DRAWN_TOLERANCE * wheel.module
    if isinstance(pinion, LanternPinion):
        loops = [circle(2 * pinion.radius, at).points(tolerance) for at in pinion.centres]
    else:
        loops = [pinion.outline.points(tolerance)]
    pinion_points = np.concatenate([np.r_[loop, loop[0], np.nan] for loop in loops])
    if wheel.straight:
        lobe = np.concatenate([segment.points(tolerance) for segment in wheel.one_pitch])
        mate = (
            lobe + 1j * wheel.pitch * np.arange(-_RACK_PITCHES, _RACK_PITCHES + 1)[:, None]
        ).ravel()
    else:
        mate = wheel.outline.points(tolerance)
        mate = np.r_[mate, mate[0]]
    mate = pose.centre + mate * cis(pose.angle)

    def near_the_mesh(points: Points) -> Points:
        is_near = np.abs(points - pinion.pitch_radius) < _DRAWN_PITCHES * wheel.pitch
        return np.where(is_near, points, np.nan)

    if pair.has_teeth:
        pinion_points = (
            pinion_points if pinion.count <= _MOST_DRAWN_WHOLE else near_the_mesh(pinion_points)
        )
        mate = near_the_mesh(mate)
    lines = [series("pinion", pinion_points, colour=3), series("wheel", mate, colour=2)]
    if pair.has_teeth and isinstance(pinion, Teeth):
        before, after = (np.linspace(0, roll, 40) for roll in _rolls(pair, pinion))
        path = np.r_[-pinion.inside * (1 - cis(-before[::-1])), pinion.outside * (1 - cis(-after))]
        lines.append(series("path of contact", pinion.pitch_radius + path, "dashed"))
    return Panel("x, mm", "y, mm", lines, "At angle 0", drawing=True)


def _free_turn(pair: Pair) -> Panel:
    """Plot how far the pinion can turn each way, through one tooth."""
    phases = np.linspace(0, pair.period, 61)
    forward, back = np.degrees(np.maximum([pair.free_turn(q) for q in phases], 0)).T
    turns = {"forward": forward, "back": back, "backlash": forward + back}
    lines = [
        Series(label, np.degrees(phases), y, colour=k) for k, (label, y) in enumerate(turns.items())
    ]
    title = "Free turn of the pinion, wheel held"
    top = _HEADROOM * math.degrees(pair.backlash)
    return Panel("pinion angle, deg", "deg", lines, title, y_range=(0, top), x_in_degrees=True)


def plots(layout: Layout) -> Iterator[Plot]:
    panels = [_drawing(layout.pair)]
    if layout.driving.backlash:
        panels.append(_free_turn(layout.driving))
    yield Plot("mesh", "The mesh", panels, len(panels))
