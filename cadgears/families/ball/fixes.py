"""The findings on a ball drive's cams. Each rule's limit is found by searching one length."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeVar

from cadgears.core.fields import LONGEST
from cadgears.core.findings import Finding, PendingFinding, Unfit, above, below, errors, setting
from cadgears.design.advice import LaidOut, advise, cure, remark
from cadgears.families.ball.checks import (
    AMPLITUDE,
    BALL,
    CIRCLE,
    DOWN,
    FEWEST_PHASES,
    GROOVES_HOLD,
    LOOSE_SURFACE,
    MOST_PERIODS,
    STAGES,
    UP,
    Rule,
    passed,
    surface_fault,
)
from cadgears.families.ball.motion import Crossings
from cadgears.families.ball.sleeves import Sleeves

D = TypeVar("D", bound=LaidOut)
_RANGES = {"wall": (0.5, 50.0), "clearance": (0.001, 5.0)}
"""mm; the values that the search tries for these keys."""
_ANY_LENGTH = (0.01, LONGEST)
"""mm; the range that the search tries for a key that is not in `_RANGES`."""
_FIRST_STEP, _STEP_GROWTH = 0.25, 1.5
"""The search's first step is a remedy's factor to the first power given here. Each further step is
the last one to the second power."""
_HALVINGS = 12
"""The bisection steps that find a limit to about the four digits in which it is given."""
_SAFE_BALL, _SAFE_AMPLITUDE, _SAFE_CIRCLE_PER_PERIOD = 8.0, 4.0, 12.0
"""mm; generous sizes, offered for a design that no change of one length cures."""


class _Fix(NamedTuple):
    """A `value` for one length, just past its `limit`, and how many `stages` it then passes."""

    stages: int
    enlarges: bool
    field: str
    limit: float
    value: float


def findings(drive: D, sleeves_of: Callable[[D], Sleeves]) -> list[Finding]:
    """Return the findings about the cams, balls and slots. Fixes are tried on a changed copy."""
    if found := list(_choice_errors(drive, sleeves_of)):
        return found
    sleeves = sleeves_of(drive)
    found = [_pending(drive, sleeves_of, rule) for rule in _broken(sleeves)]
    if not errors(found) and sleeves.allowance > LOOSE_SURFACE * sleeves.ball_radius:
        changes = {"surface": "exact"}
        found.append(
            Finding(
                code="SURFACE_LOOSE",
                severity="warning",
                field="surface",
                value=sleeves.surface,
                limit="exact",
                fix=setting(changes) + ".",
                changes=changes,
                message="To clear the balls everywhere this surface is cut back by "
                f"{sleeves.allowance:.3g} mm, which shows as play and as uneven turning.",
            )
        )
    return found


def _broken(sleeves: Sleeves) -> list[Rule]:
    """Return the rules that are broken in the first stage that is not passed."""
    return [rule for rule in STAGES[passed(sleeves)] if not rule.holds(sleeves)]


def _choice_errors(drive: D, sleeves_of: Callable[[D], Sleeves]) -> Iterator[Finding]:
    """Yield the errors in the counts and options, which no change of size can cure."""

    def error(code: str, message: str, field: str, wanted: Any) -> Finding:
        return Finding(
            code=code,
            severity="error",
            field=field,
            value=getattr(drive, field),
            limit=wanted,
            message=message,
            fix=setting({field: wanted}) + ".",
            changes={field: wanted},
        )

    def enough(periods: int) -> bool:
        return sleeves_of(drive.replace(periods=periods)).crossings.phases >= FEWEST_PHASES

    sleeves = sleeves_of(drive)
    crossings = sleeves.crossings
    if crossings.phases < FEWEST_PHASES:
        nearest = sorted(
            range(2, MOST_PERIODS + 1), key=lambda n: (abs(n - crossings.outer.periods), -n)
        )
        if crossings.balls < FEWEST_PHASES:
            code = "TOO_FEW_BALLS"
            message = (
                f"These tracks hold {crossings.balls} of the {FEWEST_PHASES} balls that a drive "
                "needs."
            )
        else:
            code = "BALLS_IN_STEP"
            message = "All the balls reach the ends of their stroke at once, and then none drives."
        yield error(code, message, "periods", next(filter(enough, nearest)))
    if fault := surface_fault(sleeves):
        code, message, better = fault
        yield error(code, message, "surface", better)


def _pending(drive: D, sleeves_of: Callable[[D], Sleeves], rule: Rule) -> Finding:
    """Return the finding for a broken rule. Its limit and fix are sought only when asked for."""
    message = rule.message(sleeves_of(drive))

    def with_fix() -> Finding:
        at_limit = _finding(drive, sleeves_of, rule)
        field, limit, changes = at_limit.field, at_limit.limit, at_limit.changes

        def lay_out(trial: D) -> None:
            broken = [each for each in _broken(sleeves_of(trial)) if each.severity == "error"]
            if broken:
                raise Unfit((rule if rule in broken else broken[0]).code, field, None, "")
            trial._layout()

        if rule.severity == "info":
            return at_limit
        if rule.severity == "warning":
            changes = cure(drive, rule.code, [changes], guess=False) or changes
        else:
            unfit = Unfit(rule.code, field, None, message, changes)
            changes = advise(drive, unfit, lay_out, drive._candidate_fixes()).changes or changes
        return remark(drive, rule.severity, rule.code, field, limit, message, changes)

    bare = remark(drive, rule.severity, rule.code, rule.remedies[0][0], None, message, {})
    return PendingFinding.of(bare, with_fix)


def _finding(drive: D, sleeves_of: Callable[[D], Sleeves], rule: Rule) -> Finding:
    """Return the finding for a broken rule, with a change of one length as its fix.

    That is the first length that makes the cams work, or else the one that passes most stages.
    """
    options = []
    for field, factor in rule.remedies:
        if (found := _search(drive, sleeves_of, rule, field, factor)) is not None:
            least, value = found
            stages = passed(sleeves_of(drive.replace(**{field: value})))
            options.append(_Fix(stages, factor == UP, field, least, value))
            if stages == len(STAGES) - 1:
                break
    changes: dict[str, Any]
    limit: Any
    if options:
        best = max(options, key=lambda option: (option.stages, option.enlarges))
        field, limit = best.field, best.limit
        changes = {field: best.value}
    elif rule.otherwise:
        field, limit = rule.otherwise
        changes = {field: limit}
    else:  # so far out that no one length mends it
        field, limit = rule.remedies[0][0], None
        changes = dict.fromkeys(["middle_wall", "wall", "clearance"]) | _proportions(
            sleeves_of(drive).crossings
        )
    fix = setting(changes) + "."
    return Finding(
        code=rule.code,
        severity=rule.severity,
        field=field,
        value=getattr(drive, field),
        limit=limit,
        message=rule.message(sleeves_of(drive)),
        changes=changes,
        fix=fix if rule.severity != "info" else f"To have none, {fix[0].lower()}{fix[1:]}",
    )


def _proportions(crossings: Crossings) -> dict[str, float]:
    """Return sizes that suit the design's counts."""
    most = max(crossings.outer.periods, crossings.inner.periods)
    return {
        CIRCLE: _SAFE_CIRCLE_PER_PERIOD * (most + 2),
        BALL: _SAFE_BALL,
        AMPLITUDE: _SAFE_AMPLITUDE,
    }


def _search(
    drive: D, sleeves_of: Callable[[D], Sleeves], rule: Rule, field: str, factor: float
) -> tuple[float, float] | None:
    """Return the limit of `field` at which `rule` starts to hold, and a round value past it."""
    stage = next(k for k, rules in enumerate(STAGES) if rule in rules)
    least, most = _RANGES.get(field, _ANY_LENGTH)

    def mended(value: float) -> bool:
        if not least <= value <= most:
            return False
        sleeves = sleeves_of(drive.replace(**{field: value}))
        # The figures of the first two stages can be worked out for any design.
        can_judge = stage < GROOVES_HOLD or passed(sleeves, GROOVES_HOLD) == GROOVES_HOLD
        return can_judge and rule.holds(sleeves)

    bad = getattr(drive, field)
    if not bad:
        return None
    # Take growing steps until the rule holds, and then bisect for the limit.
    step = factor**_FIRST_STEP
    while not mended(good := min(max(bad * step, least), most)):
        if good in (least, most):
            return None
        bad, step = good, min(max(step**_STEP_GROWTH, DOWN), UP)
    for _ in range(_HALVINGS):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if mended(middle) else (good, middle)
    value = (above if factor == UP else below)(good)
    return (float(f"{good:.4g}"), value) if mended(value) else None
