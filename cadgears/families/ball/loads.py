"""The forces on the balls through a cycle, and what they ask of the cams, shafts and bearings.

Each loaded ball is pinched between the two cams by an axial force, and bears on its slot. The
balls share the torque as Hertz springs, each behind its own play. Torques inside are in N mm.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.materials import Material, material
from cadgears.core.results import Force
from cadgears.families.ball.efficiency import power
from cadgears.families.ball.layout import BallLayout
from cadgears.families.ball.motion import ball_member
from cadgears.families.ball.pinch import Pinch, pinch, slots_material
from cadgears.families.ball.play import phases
from cadgears.geometry.numeric import Floats, Points, cis
from cadgears.hardware.input_end import flat_depth
from cadgears.mechanics.friction import Lubrication
from cadgears.mechanics.life import combined_loads
from cadgears.rating.demand import POINT_CONTACT, Demand
from cadgears.rating.loading import Loading
from cadgears.rating.shafts import (
    Beam,
    BearingLoad,
    bearing_load,
    flat_demand,
    merged_loads,
    shaft_demand,
)
from cadgears.rating.strength import BulkStrength, SurfaceStrength, layer_share
from cadgears.rating.structure import Support

PARTS = {"inner_cam": "inner_cam_upper", "outer_cam": "outer_cam", "slot": "slotted_shaft"}
"""The part that stands for each of a ball's three contacts."""
_SHEAR = 3.2
"""A rectangular beam's shear compliance over that in tension: 1.2 times E over G."""
_LEAST_EFFICIENCY = 0.3
"""The least efficiency used to find the input torque, which keeps that finite if a drive locks."""


class _ShaftLoads(NamedTuple):
    """The bearings' loads, and the greatest thrust, bending moment and side loads in a cycle."""

    bearings: list[BearingLoad]
    thrust: float
    bending: float
    on_main_bearings: list[float]


class _BearingDuty(NamedTuple):
    """One bearing's loads through a cycle, and its `turns` in one turn of the input."""

    radial: Points
    axial: Floats
    turns: float


@dataclass(frozen=True, eq=False)
class BallLoads:
    """The load model of a ball drive. Call it with a torque and a speed for a `Loading`."""

    layout: BallLayout
    body: Material
    lubrication: Lubrication
    judged: Callable[[Loading], Loading]

    @property
    def ratio(self) -> float:
        return self.layout.sleeves.crossings.ratio

    @cached_property
    def cycle(self) -> Pinch:
        """How the balls are pinched through one cycle."""
        sleeves = self.layout.sleeves
        return self.at(phases(sleeves)[:, 0] / sleeves.crossings.outer.periods)

    def at(self, output_angles: Floats) -> Pinch:
        return pinch(self.layout.sleeves, self.body, output_angles)

    def __call__(self, torque: float, speed: float) -> Loading:
        """Return the loading at an output `torque` in N m and an input `speed` in rpm."""
        balls, sleeves = self.cycle, self.layout.sleeves
        crossings, slotted = sleeves.crossings, slots_material(sleeves)
        axial, twist = balls.shared(1000 * torque)
        figures, demands = self._contacts(axial)

        # The mesh's efficiency follows from the friction at the inner cam's sliding speed, in m/s.
        sliding = speed * math.pi / 30_000 * sleeves.radius * abs(1 - 1 / crossings.ratio)
        friction = float(
            self.lubrication.coefficient(
                balls.touches["inner_cam"].pair,
                stress=figures["inner_cam_stress"],
                radius=sleeves.ball_radius,
                rolling=sliding,
                sliding=sliding,
            )
        )
        taken, given = ((axial * at).sum(axis=1) for at in power(crossings, friction, balls.steep))
        efficiency = min(float(1 / np.mean(taken / given)), 1.0) if min(*given, *taken) > 0 else 0.0

        # The demands on the input shaft, its flat, the cage's bars and the structure.
        shaft = self._shaft_loads(axial, 1000 * torque, speed)
        bearings, bending, inner = shaft.bearings, shaft.bending, shaft.on_main_bearings
        input_torque = 1000 * torque / abs(crossings.ratio) / max(efficiency, _LEAST_EFFICIENCY)
        shaft_material = material(sleeves.process.of("shaft").material)
        rotor, structure, output = self.layout.rotor, self.layout.structure, 1000 * torque
        beam = Beam(
            shaft_material, rotor.journal, self._bore, rotor.top - self.layout.casing.bottom
        )
        weaker = min(shaft_material, self.body, key=lambda one: one.strength)
        demands += [
            shaft_demand(
                shaft_material, rotor.journal, self._bore, bending, input_torque, "input_shaft"
            ),
            flat_demand(
                PARTS["inner_cam"],
                rotor.journal,
                depth=flat_depth(rotor.journal),
                length=2 * rotor.end,
                torque=input_torque,
                body=weaker,
            ),
            *self._bars(axial, slotted),
            *structure.demands(output, input_torque, inner),
        ]
        bodies = beam.twist(bending, output / crossings.ratio, output) + structure.twist(output)
        figures |= {
            "thrust": round(shaft.thrust, 6),
            "friction": friction,
            "peak_sliding_speed": sliding,
        }
        figures["loaded_balls"] = float((axial > 0).sum(axis=1).mean())
        watts = torque * speed * math.pi / 30 / abs(crossings.ratio)
        found = Loading(
            torque,
            speed,
            watts,
            meshes=[],
            mesh_efficiency=efficiency,
            efficiency=efficiency / (1 + sum(bearing.power for bearing in bearings) / watts),
            bearings=bearings,
            twist=float(twist.mean()),
            own_demands=demands,
            figures=figures,
            body_twist=bodies + self._bar_twist(axial, slotted, output),
            support=Support(structure, output, inner, 1 / abs(crossings.ratio)),
        )
        return self.judged(found)

    def _contacts(self, axial: Floats) -> tuple[dict[str, float], list[Demand]]:
        """Return the peak force and stress at each of a ball's contacts, as figures and demands."""
        balls, slotted = self.cycle, slots_material(self.layout.sleeves)
        figures, demands = {}, []
        for name, touch in balls.touches.items():
            body = slotted if name == "slot" else self.body
            stress, roundness = touch.worst(axial)
            figures[f"peak_{name}_force"] = float((touch.force * axial).max())
            figures[f"{name}_stress"] = stress
            surface = SurfaceStrength(body, self._passes[name], roundness)
            demands.append(
                Demand.on(PARTS[name], "contact stress", stress, surface, "MPa", POINT_CONTACT)
            )
        return figures, demands

    @cached_property
    def _passes(self) -> dict[str, float]:
        """How often a ball loads one spot of each track and slot, in a turn of the input."""
        crossings, slow = self.layout.sleeves.crossings, 1 / self.ratio
        return {
            "inner_cam": crossings.balls * abs(1 - slow),
            "outer_cam": crossings.balls * abs(slow),
            "slot": 2 * crossings.outer.periods * abs(slow),
        }

    @property
    def _bore(self) -> float:
        """The diameter of the hole in the input shaft."""
        plate = self.layout.plate
        return plate.face.motor.shaft if plate else self.layout.through_bore

    def _bars(self, axial: Floats, body: Material) -> Iterator[Demand]:
        """Yield the bending stress in a cage's bars, which are cantilevers between the slots."""
        sleeves, balls = self.layout.sleeves, self.cycle
        if sleeves.caged:
            moment = float((axial * balls.lever * (sleeves.reach - balls.height)).max())
            stress = 6 * moment / (sleeves.middle_wall * sleeves.land**2)
            share = layer_share(sleeves.process.of("carrier"))
            bar = BulkStrength(body, per_turn=self._passes["slot"], share=share)
            yield Demand.on(PARTS["slot"], "bending stress", stress, bar)

    def _bar_twist(self, axial: Floats, body: Material, torque: float) -> float:
        """Return the output's twist from the bending of the bars.

        Each of a cage's bars bends as a cantilever under its ball. By virtual work.
        """
        sleeves, balls = self.layout.sleeves, self.cycle
        if not sleeves.caged:
            return 0.0
        arm, area = sleeves.reach - balls.height, sleeves.middle_wall * sleeves.land
        give = (4 * arm**3 / sleeves.land**2 + _SHEAR * arm) / (body.modulus * area)
        return float(((axial * balls.lever) ** 2 * give).sum(axis=1).mean() / torque)

    def _shaft_loads(self, axial: Floats, torque: float, speed: float) -> _ShaftLoads:
        """Return what the balls' `axial` forces do to the input shaft and to all bearings."""
        balls, layout, ratio = self.cycle, self.layout, self.ratio
        rotor, hub, outward = layout.rotor, layout.hub, cis(balls.angle)
        lift = axial * balls.lift
        # Each ball's force across the axis, on the inner cam and on the slotted shaft.
        on_cam = outward * (-axial * balls.spread - 1j * lift * balls.inner_slope)
        on_slots = outward * axial * 1j * math.copysign(1, ratio) * balls.lever
        if not layout.sleeves.caged:
            on_slots += outward * axial * balls.spread
        # The input bearings carry the cam. The upper one sits in the output, so its load goes on to
        # the main bearings.
        half = rotor.bearing.width / 2
        ends = layout.casing.bottom - half, rotor.top + half
        tilt = on_cam * balls.height - lift * layout.sleeves.radius * outward
        lower, upper = _reactions(on_cam.sum(axis=1), tilt.sum(axis=1), *ends)
        tilt = (on_slots * balls.height).sum(axis=1) + upper * ends[1]
        on_mains = _on_main_bearings(on_slots.sum(axis=1) + upper, tilt, hub.bearing, hub.heights)
        # Screws keep within the inner cam what would part its halves.
        pushes = lift.sum(axis=1, keepdims=True) if rotor.thread else lift
        up, down = (np.maximum(way * pushes, 0).sum(axis=1) for way in (1, -1))

        inputs = [_BearingDuty(lower, down, 1.0), _BearingDuty(upper, up, 1 - 1 / ratio)]
        mains = [_BearingDuty(load, up * (k == 0), 1 / ratio) for k, load in enumerate(on_mains)]
        bending = max(abs(lower).max() * (-rotor.end - ends[0]), abs(upper).max() * 2 * half)
        seats = [material(layout.process.of(group).material) for group in ("housing", "carrier")]
        return _ShaftLoads(
            bearings=[
                _pair("input_bearing", rotor.bearing, inputs, speed, torque, seats),
                _pair("main_bearing", hub.bearing, mains, speed, torque, seats),
            ],
            thrust=float(max(up.max(), down.max())),
            bending=float(bending),
            on_main_bearings=[float(abs(each).max()) for each in on_mains],
        )

    def forces(self, torque: float, angle: float) -> Iterator[Force]:
        """Yield each loaded ball's push on its slot, while the input drives anticlockwise.

        With it come the three forces on the ball, less their parts along the radius.
        """
        balls, ratio = self.at(np.array([angle / self.ratio])), self.ratio
        sleeves, axial = self.layout.sleeves, balls.shared(1000 * torque)[0][0]
        for k in np.flatnonzero(axial):
            place, lift = balls.angle[0, k], axial[k] * balls.lift[0, k]
            push, outward = axial[k] * balls.lever[0, k] * math.copysign(1, ratio), cis(place)
            yield Force(PARTS["slot"], sleeves.radius * outward.item(), 1j * push * outward.item())
            # On the cylinder laid flat: round the axis, and along it.
            inner = lift * (balls.inner_slope[0, k] - 1j)
            for flat in (-push, inner, push - inner):
                touch = -sleeves.ball_radius * flat / abs(flat)
                around = cis(place + touch.real / sleeves.radius).item()
                yield Force(
                    on=ball_member(int(k)),
                    at=sleeves.radius * around,
                    vector=1j * around * flat.real,
                    z=balls.height[0, k] + touch.imag,
                    axial=flat.imag,
                )


def _reactions(force: Points, moment: Points, low: float, high: float) -> tuple[Points, Points]:
    """Return the loads on bearings at two heights; `moment` is about z = 0."""
    upper = np.asarray((moment - force * low) / (high - low), dtype=complex)
    return force - upper, upper


def _on_main_bearings(
    force: Points, moment: Points, bearing: Bearing, heights: Sequence[float]
) -> tuple[Points, ...]:
    """Return each main bearing's radial load. A single bearing takes the moment as a couple."""
    if len(heights) == 2:
        return _reactions(force, moment, heights[0], heights[1])
    circle = (bearing.bore + bearing.diameter) / 2
    return (abs(force) + 2 * abs(moment - force * heights[0]) / circle + 0j,)


def _pair(
    part: str,
    bearing: Bearing,
    duties: Sequence[_BearingDuty],
    speed: float,
    torque: float,
    seats: Sequence[Material],
) -> BearingLoad:
    """Return the loads of two like bearings, as one set."""
    each = []
    for across, along, turns in duties:
        loads = (
            combined_loads(abs(across), along, bearing.static_rating, bearing.takes_moments)[1]
            + 1e-9
        )
        even = np.ones(len(loads))
        each.append(
            bearing_load(
                part,
                bearing,
                rows=1,
                sets=1,
                loads=loads,
                weights=even,
                speed=speed,
                per_turn=turns,
                torque=torque,
                seats=seats,
            )
        )
    return merged_loads(each)
