"""How a gearbox runs, as figures and a plot: heat, drag, efficiency, inertia and its motor."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cadgears.core.results import Analysis, Figure, Panel, Plot, Series
from cadgears.design.derived import mechanism_of
from cadgears.geometry.numeric import Floats
from cadgears.rating.actuator import BY_HAND, Actuator
from cadgears.rating.inertia import input_inertia
from cadgears.rating.loading import Loading, rated_torque
from cadgears.rating.running import HOTTEST, Temperatures

_NM, _CELSIUS = "N\u00b7m", "\u00b0C"
_LOADS = np.array([0.02, 0.05, 0.1, 0.17, 0.27, 0.4, 0.6, 0.8, 1.0])
"""The plot's torques, as shares of the highest."""
_SPEEDS = (0.1, 0.5, 1.0, 2.0)
"""The plot's speeds, as shares of the duty's."""
_DRAG_POINTS = 41
_MM2_PER_CM2 = 100


def with_running(analysis: Analysis, actuator: Actuator) -> Analysis:
    """Return the analysis of a gearbox's loads, with the figures of its running added."""
    duty, machine = actuator.study.duty, actuator.machine
    inside = actuator.warmth.inside
    hot, cold = (
        min(room.gap - actuator.closure(room, warmth) for room in machine.rooms)
        for warmth in (actuator.warmth, Temperatures(actuator.air, actuator.air))
    )
    backdrive = actuator.backdrive_torque
    figures = {
        "temperature": Figure(inside, _CELSIUS, "inside; steady, in still air"),
        "housing_temperature": Figure(
            actuator.warmth.surface, _CELSIUS, "the same, on its outside"
        ),
        "heat": Figure(machine.loss(duty, inside), "W", "all losses, while it runs"),
        "warm_clearance": Figure(hot, "mm", "the mesh's least gap at that temperature"),
        "cold_clearance": Figure(cold, "mm", "the same, at the air's temperature"),
        "no_load_torque": Figure(
            machine.drag(duty.speed, inside), _NM, "at the input, warm: grease, preload and seals"
        ),
        "overall_efficiency": Figure(_efficiency(actuator, duty), "", "with that drag"),
        "motor_torque": Figure(actuator.input_torque(duty, inside), _NM, "needed, with that drag"),
        "backdrive_torque": Figure(
            backdrive,
            _NM,
            f"turns the output at {BY_HAND:g} rpm; no motor" if backdrive else "friction locks it",
        ),
        "input_inertia": Figure(
            input_inertia(mechanism_of(actuator.design)) / _MM2_PER_CM2,
            "g\u00b7cm2",
            "solid parts; no motor",
        ),
    }
    if actuator.motor_peak:
        stall = actuator.stall.torque if actuator.stall else 0.0
        figures["stall_torque"] = Figure(stall, _NM, f"from a motor of {actuator.motor_peak:g} N m")
    return replace(
        analysis,
        figures={**analysis.figures, **figures},
        notes=[*analysis.notes, *_notes(actuator)],
        capacity=actuator.capacity,
    )


def _notes(actuator: Actuator) -> Iterator[str]:
    needed = actuator.input_torque(actuator.study.duty, actuator.warmth.inside)
    if actuator.design.duty.torque and actuator.motor_peak and needed > actuator.motor_peak:
        yield f"The duty needs more than the motor's {actuator.motor_peak:g} N m."
    if actuator.warmth.inside > HOTTEST - 1:
        yield f"It would run hotter than {HOTTEST:g} degrees C, where the model ends."
    yield (
        "The temperature leaves out the motor's heat and what a bracket carries away. The drag is "
        "that of exact parts; a mesh that is made too tight drags far more."
    )


def _efficiency(actuator: Actuator, loading: Loading) -> float:
    """Return the overall efficiency, with the drag at the running temperature."""
    needed = actuator.input_torque(loading, actuator.warmth.inside)
    return loading.torque / abs(actuator.design.ratio) / needed


def _efficiency_curves(actuator: Actuator, torques: Floats, speeds: list[float]) -> list[Series]:
    """Return the overall efficiency in percent against the output torque, at each speed."""
    meshes = actuator.study.duty.meshes
    # Under constant coefficients of friction, the speed changes nothing but the drag.
    constant = meshes and not any(each.mesh.lubrication.depends_on_speed for each in meshes)
    curves: list[Series] = []
    loadings: list[Loading] = []
    for colour, speed in enumerate(speeds):
        if not (constant and loadings):
            loadings = [actuator.model(float(torque), speed) for torque in torques]
        percent = [100 * _efficiency(actuator, replace(each, speed=speed)) for each in loadings]
        curves.append(Series(f"{speed:g} rpm", torques, np.array(percent), colour=colour))
    return curves


def efficiency_plot(actuator: Actuator) -> Plot:
    """Return the plot of a gearbox's efficiency against torque, and its drag against speed.

    The efficiency is with the grease at the running temperature. The drag is shown both warm and
    cold.
    """
    duty, inside = actuator.study.duty, actuator.warmth.inside
    torques = max(duty.torque, rated_torque(actuator.study.rated)) * _LOADS
    curves = _efficiency_curves(actuator, torques, [share * duty.speed for share in _SPEEDS])
    speeds = np.linspace(0, max(_SPEEDS) * duty.speed, _DRAG_POINTS)
    drags = [
        Series(
            f"{name}, {at:.0f} {_CELSIUS}",
            speeds,
            np.array([1000 * actuator.machine.drag(speed, at) for speed in speeds]),
            colour=colour,
        )
        for colour, (name, at) in enumerate([("cold", actuator.air), ("warm", inside)])
    ]
    panels = [
        Panel(f"output torque ({_NM})", "overall efficiency (%)", curves, y_range=(0, 100)),
        Panel("input speed (rpm)", "torque without load (N\u00b7mm)", drags),
    ]
    return Plot("efficiency", "Efficiency and drag", panels, columns=2)
