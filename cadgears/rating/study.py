"""A gearbox's ratings as figures, tables and a plot, each with the model that gave it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from cadgears.core.results import Figure, Panel, Plot, Series, Table
from cadgears.design.base import Design
from cadgears.design.derived import mechanism_of
from cadgears.design.keys import USUAL_LIFE
from cadgears.mechanics.friction import BEARING
from cadgears.mechanics.pinmesh import FlankContacts, LoadedMesh, PinMesh
from cadgears.rating.demand import Demand
from cadgears.rating.loading import (
    USUAL_SPEED,
    Loading,
    Model,
    rated_torque,
    rounded_down,
)
from cadgears.rating.mass import mass
from cadgears.rating.search import most_outside, rated_torques, rating
from cadgears.rating.service import has_plastic, outside_of
from cadgears.rating.shafts import BEARING_PLAY
from cadgears.rating.strength import Denting, Spalling
from cadgears.rating.structure import Outside

_PLOTTED_LIVES = np.logspace(-1, 5, 7)
"""The hours at which the torque is plotted."""
_TRIAL_MOMENT = 1000.0
"""N mm; a moment of 1 N m, so that the largest safe multiple of it is the rating in N m."""
IDLE_TORQUE = 1e-6
"""N m; stands for no torque, at which the models would divide by zero."""
_LINE_OF_ACTION_ROWS = 13
_HEADROOM = 1.1
"""The top of the life plot, over its highest torque."""
LOST_MOTION_LOAD = 0.03
"""The share of the rated torque at which makers quote lost motion."""


@dataclass(frozen=True)
class Study:
    """The loadings of a gearbox: under its duty, at its rated torque and at its peak.

    Without a duty's torque, the rated one stands in. Nothing is worked out until it is asked for.
    """

    design: Design
    model: Model

    @staticmethod
    @lru_cache(maxsize=16)
    def of(design: Design, model: Model) -> "Study":
        """Return the study that a design's findings, verdict and report all share."""
        return Study(design, model)

    @property
    def _speed(self) -> float:
        return self.design.duty.speed or USUAL_SPEED

    @cached_property
    def duty(self) -> Loading:
        """The loading under the duty's torque, or else at the rated torque."""
        return self.model(self.design.duty.torque or rated_torque(self.rated), self._speed)

    @cached_property
    def rated(self) -> Loading:
        """The loading at the torque that the weakest part bears for the duty's life."""
        start = self.duty if self.design.duty.torque else self.model(1.0, self._speed)
        return rating(self.model, start)

    @cached_property
    def steady(self) -> Loading:
        """The steady loading that a peak and outside loads come on top of.

        Its torque is the duty's, capped at the rated torque. If the duty has none, the drive idles.
        """
        if not self.design.duty.torque:
            return self.model(IDLE_TORQUE, self._speed)
        return self.duty if self.duty.worst.share <= 1 else self.rated

    @cached_property
    def momentary(self) -> Loading:
        """The loading at the momentary limit, in a drive that is as warm as it runs."""
        start = self.peak or self.rated.as_peak(self.steady.service)
        return rating(self.model, start, momentary=True)

    @cached_property
    def peak(self) -> Loading | None:
        """The loading at the duty's peak torque, against the momentary limits."""
        torque = self.design.duty.peak_torque
        return self.model(torque, self._speed).as_peak(self.steady.service) if torque else None

    @cached_property
    def outside(self) -> list[Demand]:
        """The demands from the duty's outside loads on top of `steady`; empty if it has none."""
        loads = outside_of(self.design)
        return self.steady.under(loads) if loads != Outside() else []

    def most_outside(self, fixed: Outside, varied: Outside) -> float:
        """Return the largest safe multiple of the loads `varied`, on top of the `fixed` ones."""
        return most_outside(self.steady, fixed, varied)

    @cached_property
    def tilting(self) -> float:
        """The rated tilting moment in N m, beside whatever torque and forces the duty has."""
        forces = replace(outside_of(self.design), moment=0.0)
        return rounded_down(self.most_outside(forces, Outside(moment=_TRIAL_MOMENT)))

    def mesh_figures(self) -> dict[str, Figure]:
        """Return the figures of the pin mesh under the duty."""
        given, duty = self.design.duty, self.duty
        output_speed = duty.speed / abs(self.design.ratio)
        rubbing = _friction_model(duty.meshes[0].mesh)
        sliding = max(map(_peak_sliding_speed, duty.meshes))
        pins = min(m.total(np.sign(m.forces)) / m.mesh.wheels for m in duty.meshes)
        return {
            "torque": Figure(duty.torque, "N\u00b7m", "the duty's" if given.torque else "as rated"),
            "speed": Figure(duty.speed, "rpm", "the duty's" if given.speed else "assumed"),
            "output_power": Figure(duty.power, "W", "torque times the output's speed"),
            "peak_pin_force": Figure(duty.peak_force, "N", "elastic contacts behind the clearance"),
            "loaded_pins": Figure(pins, "", "the same; the mean on one wheel"),
            "peak_contact_stress": Figure(duty.peak_stress, "MPa", "Hertz line contact"),
            "peak_sliding_speed": Figure(sliding, "m/s", "exact kinematics"),
            "mesh_friction_power": Figure(duty.friction_power, "W", rubbing),
            "mesh_friction_work": Figure(
                duty.friction_power * 60 / output_speed, "J", "the same, in a turn of the output"
            ),
        }

    def drive_figures(self, backlash: float) -> dict[str, Figure]:
        """Return the figures of the drive as a whole.

        `backlash` is that of the parts as drawn, in radians.
        """
        design, duty = self.design, self.duty
        rated = rated_torque(self.rated)
        figures = {}
        for bearing in duty.bearings:
            figures[f"{bearing.part}_load"] = Figure(bearing.load, "N", "equivalent steady load")
            figures[f"{bearing.part}_life"] = Figure(bearing.life, "h", "basic rating life, L10")
        play = backlash + sum(bearing.play for bearing in duty.bearings)
        lost = play + 2 * self.model(LOST_MOTION_LOAD * rated, duty.speed).whole_twist
        needed = duty.torque / abs(design.ratio) / duty.efficiency if duty.efficiency else math.inf
        return figures | {
            "bearing_life": Figure(duty.life, "h", "the shortest of these"),
            "bearing_friction_power": Figure(
                sum(bearing.power for bearing in duty.bearings),
                "W",
                f"rolling friction of {BEARING:g}",
            ),
            "efficiency": Figure(duty.efficiency, "", "all these losses; no seals or churning"),
            "input_torque": Figure(needed, "N\u00b7m", "from the ratio and that efficiency"),
            "backlash": Figure(math.degrees(backlash), "degrees", "rigid parts as drawn"),
            "backlash_with_bearings": Figure(
                math.degrees(play), "degrees", f"adds {BEARING_PLAY:g} mm of play in each bearing"
            ),
            "lost_motion": Figure(
                math.degrees(lost), "degrees", "adds the twist at 3 % of the rated torque, each way"
            ),
            "torsional_stiffness": Figure(
                duty.torque / math.degrees(duty.whole_twist),
                "N\u00b7m/degree",
                "contacts, pins, seats, bearings, shaft and housing in series",
            ),
            "mass": Figure(mass(mechanism_of(design)), "g", "solid; no motor"),
            "life": Figure(
                duty.service.hours, "h", "the duty's" if design.duty.life else "assumed"
            ),
            "rated_torque": Figure(rated, "N\u00b7m", "what every part bears for that life"),
            "limiting_part": _weakest(self.rated.worst),
            "momentary_torque": Figure(
                rated_torque(self.momentary), "N\u00b7m", "the most that does no lasting harm"
            ),
            "momentary_limiting_part": _weakest(self.momentary.worst),
            "rated_tilting_moment": Figure(
                self.tilting, "N\u00b7m", "for that life, beside the duty's torque and forces"
            ),
        }

    def tables(self) -> dict[str, Table]:
        """Return the tables of each part's demands and limits, and of the bearings' ratings."""
        found = {"limits": _limits("What each part bears", self.duty.demands)}
        if self.peak:
            found["peak_limits"] = _limits("At the peak torque", self.peak.demands)
        if self.outside:
            found["outside_limits"] = _limits("With the loads from outside", self.outside)
        return found | {"bearing_ratings": self._bearing_ratings()}

    def _bearing_ratings(self) -> Table:
        """Return a table of each bearing's load ratings, beside the least that the duty needs.

        Makers' ratings for one size differ up to twofold, so a buyer has to check them.
        """
        rows: dict[str, dict[str, Any]] = {}
        at_peak = self.peak.demands if self.peak else ()
        for demand in (*self.duty.demands, *at_peak, *self.outside):
            if not isinstance(demand.strength, Denting | Spalling):
                continue
            bearing = demand.strength.bearing
            row = rows.setdefault(
                demand.part,
                {
                    "part": demand.part,
                    "bearing": bearing.name,
                    "dynamic_rating": bearing.dynamic_rating,
                    "least_dynamic_rating": 0,
                    "static_rating": bearing.static_rating,
                    "least_static_rating": 0,
                },
            )
            kind = "dynamic_rating" if demand.wears_out else "static_rating"
            row[f"least_{kind}"] = max(row[f"least_{kind}"], math.ceil(demand.share * row[kind]))
        units = {"part": "", "bearing": "", "dynamic_rating": "N", "least_dynamic_rating": "N"}
        units |= {"static_rating": "N", "least_static_rating": "N"}
        cells = [[row[key] for key in units] for row in rows.values()]
        return Table("The ratings that the bearings need", units, cells)

    def life_plot(self) -> Plot:
        """Return the rated torque against the life in hours."""
        duty = self.design.duty
        hours = self.duty.service.hours
        ends = _PLOTTED_LIVES[[0, -1]]
        series = [
            Series(
                "rated",
                _PLOTTED_LIVES,
                np.array(rated_torques(self.model, self.rated, _PLOTTED_LIVES.tolist())),
            ),
            Series("momentary", ends, np.full(2, self.momentary.torque), "thin", 1),
        ]
        if duty.torque:
            series.append(Series("the duty", ends, np.full(2, duty.torque), "thin", 2))
        top = _HEADROOM * max(float(each.y.max()) for each in series)
        panel = Panel(
            "life, hours",
            "torque, N m",
            series,
            marks={f"{hours:g} h": hours},
            y_range=(0, top),
            log_x=True,
        )
        return Plot("life", f"Torque against life at {self.duty.speed:g} rpm", [panel])

    def notes(self) -> Iterator[str]:
        """Yield the assumptions and caveats that go with the figures."""
        design, duty = self.design, self.duty
        if not design.duty.torque:
            yield "The duty has no torque, so these figures are for the rated torque."
        if not design.duty.speed:
            yield f"The duty has no speed, so {USUAL_SPEED:g} rpm is assumed."
        if not design.duty.life:
            yield f"The duty has no life, so the rating is for {USUAL_LIFE:g} hours of running."
        if not duty.mesh_efficiency:
            yield "Friction takes all the power. That is outside the model, and the drive may lock."
        if has_plastic(design):
            yield (
                "Figures for plastics are rough: their flanks' limits are scaled from moulded "
                "nylon, and they leave out wear and a print's infill."
            )
        yield "The ratings are calculated, and have been compared with only a few published drives."


def _weakest(demand: Demand) -> Figure:
    return Figure(demand.part, "", f"its {demand.what}")


def _limits(title: str, demands: Sequence[Demand]) -> Table:
    units = {"part": "", "demand": "", "value": "", "allowed": "", "unit": "", "share": ""}
    demands = sorted(demands, key=lambda demand: -demand.share)
    rows = [(d.part, d.what, d.value, float(d.allowed), d.unit, d.share) for d in demands]
    return Table(title, units, rows, [d.share for d in demands])


def _peak_sliding_speed(mesh: LoadedMesh) -> float:
    lobe, pin = mesh.flank.speeds(mesh.pitch_speed)
    return float(np.abs(lobe - pin).max())


def _friction_model(mesh: PinMesh) -> str:
    """Return the words for how a mesh's friction is worked out."""
    constant = mesh.lubrication.constant
    text = "Drozdov's formula" if constant is None else f"a coefficient of {constant:g}"
    if mesh.rotating and mesh.lubrication.oiled:
        return f"{text}, and Orlov's in the sockets; an upper bound"
    return f"{text}, at the rollers' axles" if mesh.axle < 1 else text


def line_of_action(mesh: LoadedMesh, title: str = "Along the line of action") -> Table:
    """Return speeds, forces and stresses along the flank, from root to tip.

    x and y are from the pins' centre, with the throw along +X.
    """
    gear = mesh.mesh.gear
    flank = FlankContacts.at(gear, np.linspace(0, gear.last_phase, _LINE_OF_ACTION_ROWS))
    lobe, pin = flank.speeds(mesh.pitch_speed)
    with np.errstate(divide="ignore", invalid="ignore"):
        columns = {
            ("phase", "degrees"): np.degrees(flank.phase),
            ("x", "mm"): flank.point.real.round(6),
            ("y", "mm"): flank.point.imag.round(6),
            ("sliding_speed", "m/s"): np.abs(lobe - pin),
            ("lobe_sliding", ""): 1 - pin / lobe,
            ("pin_sliding", ""): 1 - lobe / pin,
            ("force", "N"): np.interp(flank.phase, *mesh.along_flank(mesh.forces)).round(6),
            ("stress", "MPa"): np.interp(flank.phase, *mesh.along_flank(mesh.stresses)).round(3),
        }
    return Table(title, dict(columns.keys()), np.column_stack([*columns.values()]).tolist())
