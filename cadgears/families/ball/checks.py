"""The rules that the cams, balls and slots of a ball drive must meet, in stages."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from cadgears.core.findings import Severity
from cadgears.families.ball.development import FORM_CUT_PERIODS
from cadgears.families.ball.play import backlash
from cadgears.families.ball.sleeves import Sleeves

MOST_PERIODS = 100
LEAST_CONTACT_ANGLE, GOOD_CONTACT_ANGLE = 30, 45
"""Degrees; a smaller contact angle is an error, or a warning. At 30 a flank already carries twice
the force that it passes on."""
STEEPEST_LEAD = 85
"""Degrees; the steepest lead angle that a track may have."""

LEAST_ERROR = 0.02
"""mm; the manufacturing error that is assumed for the races and the balls together."""
LEAST_AMPLITUDE = 0.4
"""mm; lower waves are lost in the cams' own errors. A judgement."""
LOOSE_SURFACE = 0.05
"""The allowance for an inexact surface, in ball radii, from which to warn."""

CIRCLE, BALL, AMPLITUDE = "ball_circle_diameter", "ball_diameter", "amplitude"
UP, DOWN = 2.0, 0.5
"""The directions in which a fix may change a length, as the largest factor of one search step."""
FEWEST_PHASES = 3
"""The fewest different places in a period that the balls must hold. With fewer, all can be at the
ends of their stroke at once."""
CHOICES_CLASH, SIZES_FIT, GROOVES_HOLD = -1, 1, 2
"""Results of `sound_stages`: the counts or options cannot work; the first stage of rules is passed;
the second is passed."""
_LEAST_OVERLAP = 0.1
"""The share of a ball's radius that a groove's rim must still cover. A judgement."""
_LEAST_CAM_BORE = 1
"""mm; what the groove must leave of the inner cam's middle."""
_MOST_SLIP_PITCHES, _MOST_SLIP_RADII = 1 / 3, 3
"""The output may slip by less than this share of a wave, and this many radii of a ball. A
judgement."""


@dataclass(frozen=True)
class Rule:
    """A condition that a ball drive must meet, with its message and its remedies.

    `remedies` are the lengths that may cure a breach, best first, each with `UP` or `DOWN`.
    `otherwise` is a key and a value to offer if none of them does.
    """

    code: str
    severity: Severity
    holds: Callable[[Sleeves], bool]
    message: Callable[[Sleeves], str]
    remedies: tuple[tuple[str, float], ...]
    otherwise: tuple[str, str] | None = None


def _least_angle(sleeves: Sleeves) -> tuple[float, str]:
    """Return the least contact angle in degrees, and the part that has it."""
    return min((math.degrees(angle), name) for name, angle in sleeves.contact_angles.items())


def _angle_rule(code: str, severity: Severity, limit: float) -> Rule:
    """Return the rule that every contact angle is at least `limit` degrees."""

    def message(sleeves: Sleeves) -> str:
        angle, name = _least_angle(sleeves)
        return (
            f"The {name.replace('_', ' ')} keeps a contact angle of only {angle:.1f}\u00b0; below "
            f"{limit}\u00b0 the balls wedge against the edge of its groove."
        )

    remedies = (("middle_wall", DOWN), (BALL, UP), (CIRCLE, UP))
    return Rule(
        code=code,
        severity=severity,
        holds=lambda at: _least_angle(at)[0] >= limit,
        message=message,
        remedies=remedies,
    )


def _rims_hold_balls(sleeves: Sleeves) -> bool:
    """Whether every groove's rim still overlaps a ball that has backed off by its clearance."""
    rim = sleeves.race_radius * math.cos(min(sleeves.contact_angles.values()))
    return rim + sleeves.process.clearance <= (1 - _LEAST_OVERLAP) * sleeves.ball_radius


def _lead_angle(sleeves: Sleeves) -> float:
    """Return the steepest angle at which a track climbs, in degrees."""
    tracks = sleeves.crossings.outer, sleeves.crossings.inner
    return math.degrees(math.atan(max(track.steepest for track in tracks)))


def _depth(sleeves: Sleeves) -> float:
    """Return the height of the outer cam's profile from valley to ridge."""
    return sleeves.development.ridge[1] + sleeves.reach


def _play(sleeves: Sleeves) -> float:
    """Return how far a ball can rise unopposed: off the outer cam, and across the inner groove."""
    return 3 * sleeves.process.clearance + sleeves.allowance


def _cannot_slip(sleeves: Sleeves) -> bool:
    """Whether loose balls can neither skip a shallow cam nor slip between nearly level flanks."""
    if _depth(sleeves) <= _play(sleeves):
        return False
    outer, inner = sleeves.crossings.outer, sleeves.crossings.inner
    wedge = sleeves.crossings.balls * outer.amplitude / sleeves.radius
    pitch = math.tau * sleeves.radius / max(outer.periods, inner.periods)
    # A shallow wedge turns the least error in the cams into a long slip.
    slip = sleeves.radius * backlash(sleeves) + LEAST_ERROR / wedge
    return sleeves.driving_balls < 1 or slip < min(
        _MOST_SLIP_PITCHES * pitch, _MOST_SLIP_RADII * sleeves.ball_radius
    )


_ROOM = ((BALL, DOWN), (CIRCLE, UP), ("wall", DOWN), ("middle_wall", DOWN))
"""The remedies that make room round the balls."""

# A stage is judged only if the stages before it have no error: its figures need theirs.
STAGES = (
    (
        Rule(
            code="BALLS_COLLIDE",
            severity="error",
            holds=lambda at: at.ball_gap > 0,
            message=lambda at: (
                f"{at.crossings.balls} balls of {2 * at.ball_radius:g} mm run into each other."
            ),
            remedies=_ROOM,
        ),
        Rule(
            code="NO_ROOM_FOR_INNER_CAM",
            severity="error",
            holds=lambda at: 2 * at.inner.inside >= _LEAST_CAM_BORE,
            message=lambda at: (
                "The groove and the wall behind it leave the inner cam no bore of "
                f"{_LEAST_CAM_BORE} mm."
            ),
            remedies=_ROOM,
        ),
        Rule(
            code="MIDDLE_WALL_TOO_THIN",
            severity="error",
            holds=lambda at: at.middle_wall >= at.process.thin_wall,
            message=lambda at: (
                f"This process makes no wall thinner than {at.process.thin_wall:g} mm."
            ),
            remedies=(("middle_wall", UP),),
        ),
        Rule(
            code="STROKE_TOO_SHORT",
            severity="error",
            holds=lambda at: at.crossings.outer.amplitude >= LEAST_AMPLITUDE,
            message=lambda at: (
                f"Waves under {LEAST_AMPLITUDE:g} mm are lost in the cams' own errors."
            ),
            remedies=((AMPLITUDE, UP),),
        ),
        Rule(
            code="TRACK_TOO_STEEP",
            severity="error",
            holds=lambda at: _lead_angle(at) <= STEEPEST_LEAD,
            message=lambda at: (
                f"A track climbs at {_lead_angle(at):.1f}\u00b0, and balls jam beyond "
                f"{STEEPEST_LEAD}\u00b0."
            ),
            remedies=((AMPLITUDE, DOWN), (CIRCLE, UP)),
        ),
    ),
    (
        Rule(
            code="LAND_TOO_THIN",
            severity="error",
            holds=lambda at: at.land >= at.process.thin_wall,
            message=lambda at: (
                f"The lands between the slots are {max(at.land, 0):.2f} mm wide, and need "
                f"{at.process.thin_wall:g} mm."
            ),
            remedies=_ROOM,
        ),
        _angle_rule("CONTACT_ANGLE_TOO_SMALL", "error", LEAST_CONTACT_ANGLE),
        Rule(
            code="BALLS_TOO_LOOSE",
            severity="error",
            holds=_rims_hold_balls,
            message=lambda at: (
                f"With {at.process.clearance:g} mm of clearance a ball can back out of its "
                "groove and slip past the rim."
            ),
            remedies=(("clearance", DOWN), (BALL, UP), ("middle_wall", DOWN)),
        ),
        Rule(
            code="BALL_MISSES_CAGE",
            severity="error",
            holds=lambda at: (
                not at.caged or math.hypot(at.radius, at.race_radius) < at.middle.outside
            ),
            message=lambda at: (
                "The balls would bear on the outer edges of the slots, not on their sides."
            ),
            remedies=(("middle_wall", UP), (BALL, DOWN), (CIRCLE, UP)),
        ),
    ),
    (
        Rule(
            code="NO_BALL_DRIVES",
            severity="error",
            holds=lambda at: at.driving_balls >= 1,
            message=lambda at: (
                "At some input angles every ball that should drive is passing over a "
                "ridge, so the drive slips."
            ),
            remedies=((AMPLITUDE, DOWN), (CIRCLE, UP), (BALL, DOWN)),
        ),
        Rule(
            code="TRACK_TOO_SHALLOW",
            severity="error",
            holds=_cannot_slip,
            message=lambda at: (
                f"The outer cam's profile is {_depth(at):.3g} mm deep and the balls have "
                f"{_play(at):.3g} mm of play, so they can skip or slip."
            ),
            remedies=((AMPLITUDE, UP), (CIRCLE, UP), ("clearance", DOWN), (AMPLITUDE, DOWN)),
        ),
    ),
    (
        _angle_rule("CONTACT_ANGLE_SMALL", "warning", GOOD_CONTACT_ANGLE),
        Rule(
            code="DRIVE_LOCKS",
            severity="warning",
            holds=lambda at: at.crossings.opposite or at.efficiency > 0,
            message=lambda at: (
                "The two tracks are so nearly parallel that sliding balls lock between "
                f"them at a friction of {at.friction:g}."
            ),
            remedies=((AMPLITUDE, UP), (AMPLITUDE, DOWN)),
            otherwise=("group", "opposite"),
        ),
        Rule(
            code="RIDGE",
            severity="info",
            holds=lambda at: at.outer_share >= 1,
            message=lambda at: (
                "The outer cam has sharp ridges, which is normal: a ball bears on it over "
                f"{at.outer_share:.1%} of its travel, and at least {at.driving_balls} "
                f"{'is' if at.driving_balls == 1 else 'are'} always in place to drive."
            ),
            remedies=((AMPLITUDE, DOWN), (CIRCLE, UP), (BALL, DOWN)),
        ),
    ),
)


def works(sleeves: Sleeves) -> bool:
    """Whether the design breaks no rule that is an error."""
    return sound_stages(sleeves) == len(STAGES) - 1


def sound_stages(sleeves: Sleeves) -> int:
    """Return how many stages the design passes without an error, or `CHOICES_CLASH`."""
    if sleeves.crossings.phases < FEWEST_PHASES or surface_fault(sleeves):
        return CHOICES_CLASH
    return passed(sleeves)


def surface_fault(sleeves: Sleeves) -> tuple[str, str, str] | None:
    """Return the code, the message and a better surface, if this one cannot be made."""
    if sleeves.surface != "exact" and sleeves.caged:
        message = "Only a face cam can have this surface; the caged layout's outer cam is grooved."
        return "SURFACE_NEEDS_FACE_CAM", message, "exact"
    if sleeves.surface == "form_cut" and sleeves.crossings.outer.periods < FORM_CUT_PERIODS:
        message = (
            f"With fewer than {FORM_CUT_PERIODS} periods a valley is too wide for a cutter fed "
            "along a radius."
        )
        return "VALLEY_TOO_WIDE", message, "developed"
    return None


def passed(sleeves: Sleeves, stages: int = len(STAGES) - 1) -> int:
    """Return how many stages in a row, of the first `stages`, have all their rules met."""
    failed = (k for k in range(stages) if not all(rule.holds(sleeves) for rule in STAGES[k]))
    return next(failed, stages)
