"""What a pump delivers under its duty, without leakage or friction, and the plots of it."""

import math

import numpy as np

from cadgears.core.results import Analysis, Figure, Panel, PlanePath, Plot, Series
from cadgears.design.keys import Duty
from cadgears.families.common.plotting import outline_series
from cadgears.families.gerotor import loads, ports, profiles
from cadgears.families.gerotor.layout import Layout


def analysis(layout: Layout, duty: Duty) -> Analysis:
    """Return the pump's displacement and port timing, and its flow and pressure at the duty."""
    gear = layout.rotors.gear
    volume = profiles.swept_area(gear) * layout.rotors.thickness
    opens, closes = map(math.degrees, ports.timing(gear, layout.rotors.rim, layout.inlet))
    turned = "the outer rotor's turn since a chamber was smallest"
    figures = {
        "displacement": Figure(volume / 1000, "cm3", "for one turn of the shaft"),
        "chamber_stroke": Figure(volume / gear.lobes / 1000, "cm3", "largest less smallest"),
        "flow_ripple": Figure(100 * profiles.ripple(gear), "%", "swing over mean, ideal ports"),
        "inlet_opens": Figure(opens, "degrees", turned),
        "inlet_closes": Figure(closes, "degrees", turned),
    }
    notes = [
        "Nothing leaks or rubs in this model: a real pump delivers less and needs more torque."
    ]
    if duty.speed:
        flow = volume * duty.speed / 60  # mm3/s
        figures |= {
            "flow": Figure(flow * 60 / 1e6, "L/min", "displacement times speed"),
            "pulse_frequency": Figure(gear.lobes * duty.speed / 60, "Hz", "one for each chamber"),
        }
        if layout.pump:
            pipe = math.pi / 4 * layout.pump.pipe_diameter**2
            figures["port_velocity"] = Figure(flow / pipe / 1000, "m/s", "mean, in the pipe's hole")
    else:
        notes.append("Give duty.speed for the flow.")
    if duty.torque:
        pressure = loads.pressure(layout.rotors, duty.torque)
        load = pressure * 2 * (gear.radius - gear.pin_radius) * layout.rotors.thickness
        figures |= {
            "pressure": Figure(pressure, "MPa", "the rise that duty.torque on the shaft sustains"),
            "side_load": Figure(load, "N", "pressure on the inner rotor's mean diameter"),
        }
        if duty.speed:
            power = duty.torque * duty.speed * math.tau / 60
            figures["power"] = Figure(power, "W", "pressure times flow")
    else:
        notes.append("Give duty.torque, on the shaft, for the pressure.")
    return Analysis(figures, notes=notes)


def port_paths(layout: Layout) -> list[PlanePath]:
    """Return the outlines of the ports, for whoever makes a housing for the rotors."""
    where = "about the shaft as it turns anticlockwise, with the outer rotor's centre on -X"
    return [
        PlanePath(f"{name}_port", f"The {name}, {where}.", outline.segments)
        for name, outline in zip(("inlet", "outlet"), layout.inlet.outlines(), strict=True)
    ]


def plots(layout: Layout) -> list[Plot]:
    gear = layout.rotors.gear
    shaft = np.linspace(0, math.tau, 80 * gear.lobes + 1)
    flow = profiles.delivery(gear, (shaft * gear.lobes + math.pi) / gear.pins)
    share = 100 * flow * math.tau / profiles.swept_area(gear)
    ripple = Panel(
        "shaft angle, deg",
        "% of the mean",
        [Series("", np.degrees(shaft), share)],
        x_in_degrees=True,
    )
    inlet, outlet = layout.inlet.outlines()
    outer = layout.rotors.rim.outline.placed(shift=-gear.eccentricity)
    series = [
        outline_series("inlet", inlet, "area", colour=2),
        outline_series("outlet", outlet, "area", colour=3),
        outline_series("inner rotor", gear.outline, "line", colour=1),
        outline_series("outer rotor", outer, "line", colour=0),
    ]
    drawing = Panel("x, mm", "y, mm", series, drawing=True)
    return [
        Plot("flow", "Flow through one turn of the shaft", [ripple]),
        Plot("ports", "Rotors and ports, turning anticlockwise", [drawing]),
    ]
