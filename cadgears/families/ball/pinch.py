"""The forces on each ball at a series of output angles, without friction.

Arrays are (angles, balls), and forces are for 1 N of a ball's axial force.
"""

import math
from dataclasses import dataclass

import numpy as np

from cadgears.catalog.materials import Material, material
from cadgears.families.ball.play import free_turn
from cadgears.families.ball.profiles import Track
from cadgears.families.ball.sleeves import Sleeves
from cadgears.geometry.numeric import Floats, bisect
from cadgears.mechanics.hertz import MaterialPair

CLOSEST_FIT = 1.04
"""The least radius of a race for contact stress, in ball radii; as in a ball bearing."""
_LEAST_LEVER = 1e-6
"""Where the two tracks' slopes differ by no more than this, a ball passes on no torque."""
_LEAST_RADIUS = 0.05
"""The least effective radius along a track, in ball radii; at a ridge it would fall to 0."""
_HALVINGS = 20
"""The bisection steps that find the output's elastic turn to a millionth of its bracket."""


@dataclass(frozen=True, eq=False)
class Touch:
    """One of a ball's three contacts, with its force and its Hertz pressures.

    `point` and `line` are the peak pressures as a point and as a line contact. `give` is the force
    times the Hertz approach. `roundness` is the contact ellipse's minor axis over its major one.
    """

    pair: MaterialPair
    force: Floats
    point: Floats
    line: Floats
    give: Floats
    roundness: Floats

    def stress(self, axial: Floats) -> Floats:
        """Return the contact's peak pressure.

        Where the ellipse outgrows its flank, the contact is a line across it.
        """
        return np.asarray(np.maximum(self.point * np.cbrt(axial), self.line * np.sqrt(axial)))

    def worst(self, axial: Floats) -> tuple[float, float]:
        """Return the peak pressure, and the roundness of the ellipse that has it."""
        stresses = self.stress(axial)
        at = int(stresses.argmax())
        return float(stresses.flat[at]), float(self.roundness.flat[at])


@dataclass(frozen=True, eq=False)
class Pinch:
    """The forces with which the two cams and the slot pinch each ball, without friction.

    `lever` is the force round the axis on a slot, and `spread` that along the radius.

    `lift` is 1 where the ball pushes the inner cam up, and else -1. `steep` is the tracks' slope
    as a share of their greatest. `slack` is the turn, in radians, that a ball lets pass after the
    first one has taken up.
    """

    radius: float
    angle: Floats
    height: Floats
    steep: Floats
    inner_slope: Floats
    lever: Floats
    spread: Floats
    lift: Floats
    slack: Floats
    touches: dict[str, Touch]

    def shared(self, torque: float) -> tuple[Floats, Floats]:
        """Return each ball's axial force under a torque in N mm, and the output's elastic turn."""
        arm = self.radius * self.lever
        softness = sum(touch.give for touch in self.touches.values()) / arm

        def forces(turn: Floats) -> Floats:
            return np.asarray((np.maximum(turn[:, None] - self.slack, 0) / softness) ** 1.5)

        alone = (self.slack + softness * (torque / arm) ** (2 / 3)).min(axis=1)
        turn = bisect(
            lambda at: (forces(at) * arm).sum(axis=1) - torque, 0 * alone, alone, _HALVINGS
        )
        axial = forces(turn)
        return axial * torque / (axial * arm).sum(axis=1, keepdims=True), turn


def slots_material(sleeves: Sleeves) -> Material:
    return material(sleeves.process.of("carrier", working=True).material)


def pinch(sleeves: Sleeves, body: Material, output_angles: Floats) -> Pinch:
    """Return how the balls are pinched at these angles of the output.

    The cams are made of `body`. The input drives anticlockwise, so the output lags.
    """
    crossings, caged = sleeves.crossings, sleeves.caged
    angle = output_angles[:, None] + np.array(crossings.slots)
    phase = crossings.outer.periods * angle
    side = -1 if crossings.ratio > 0 else 1
    outer_slope = crossings.outer.steepest * np.cos(phase)
    inner_slope = crossings.inner.steepest * np.cos(phase) * (-1 if crossings.opposite else 1)
    lift = np.where(side * (outer_slope - inner_slope) > 0, 1.0, -1.0)
    lever = np.maximum(np.abs(outer_slope - inner_slope), _LEAST_LEVER)

    # A ball carries nothing over a ridge, or where there is no cam behind it.
    toward_ridge = lift * np.sin(phase)
    climbed = np.arccos(-toward_ridge) / math.pi
    bears = (climbed <= sleeves.outer_share) & (1 - climbed <= sleeves.inner_share)
    bears &= (caged | (lift > 0)) & (lever > _LEAST_LEVER)
    # How much further than the first ball each one lets the output turn before it bears.
    slack = np.where(bears, np.minimum(free_turn(sleeves, phase, side), math.pi), 2 * math.pi)
    slack = np.where(bears, slack - slack.min(axis=1, keepdims=True), math.inf)

    # The grooves' flanks lean, so they squeeze the ball along the radius as well.
    normal = {"inner_cam": np.hypot(1, inner_slope), "outer_cam": np.hypot(1, outer_slope)}
    normal["slot"] = lever
    rims = dict(sleeves.contact_angles)
    if not caged:
        rims["slot"] = rims.pop("slotted_shaft")
    spread = np.max([normal[name] / math.tan(rim) for name, rim in rims.items()], axis=0)
    bends = {
        "inner_cam": _bend(crossings.inner, -toward_ridge, inner_slope),
        "outer_cam": _bend(crossings.outer, toward_ridge, outer_slope),
        "slot": 0 * lever,
    }
    # Hertz contact at each of the three places, from the curvatures along and across the track.
    ball = sleeves.ball_radius
    touches = {}
    for name, normal_force in normal.items():
        pair = MaterialPair.of(
            slots_material(sleeves) if name == "slot" else body, material("steel")
        )
        force = np.hypot(normal_force, spread) if name in rims else normal_force
        along = ball * np.maximum(1 - ball * bends[name] * normal_force / force, _LEAST_RADIUS)
        across = 1 / (1 / ball - 1 / max(sleeves.race_radius, CLOSEST_FIT * ball))
        if name == "outer_cam" and sleeves.surface != "exact":
            across = ball
        # A ball rides on a groove's rim, which cuts away half of the ellipse.
        ellipse = pair.point(force * (2 if name in rims else 1), along, across)
        width = ball * rims[name] if name in rims else sleeves.middle_wall
        line = pair.line_stress(force / width, along)
        shape = ellipse.minor / ellipse.major
        touches[name] = Touch(
            pair,
            force,
            point=ellipse.stress,
            line=line,
            give=force * ellipse.approach,
            roundness=shape,
        )
    height, steep = crossings.outer.amplitude * np.sin(phase), np.abs(np.cos(phase))
    return Pinch(
        radius=sleeves.radius,
        angle=angle,
        height=height,
        steep=steep,
        inner_slope=inner_slope,
        lever=lever,
        spread=spread,
        lift=lift,
        slack=slack,
        touches=touches,
    )


def _bend(track: Track, toward_ridge: Floats, slope: Floats) -> Floats:
    """Return the track's curvature, positive where it makes the loaded flank convex."""
    peak = track.steepest * track.periods / track.radius
    return np.asarray(peak * toward_ridge / (1 + slope**2) ** 1.5)
