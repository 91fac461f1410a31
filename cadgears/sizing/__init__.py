"""`size`: from a ratio and a duty to a short list of whole drives."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, cast

from cadgears.core.findings import DesignError, below, refusal
from cadgears.design.derived import mechanism_of
from cadgears.design.motor_table import completed
from cadgears.design.request import Candidate, Request
from cadgears.designfile import family_named
from cadgears.families import FAMILIES
from cadgears.families.common.gearbox import Gearbox, actuator_of
from cadgears.families.common.space import Sizable, Space
from cadgears.families.common.trials import SPARE_HEAT, Trial
from cadgears.rating.mass import mass
from cadgears.sizing.climb import cost, overall_cost
from cadgears.sizing.limits import air_too_hot, limit_finding, nearest_request, reasons
from cadgears.sizing.search import DriveSearch, holds, preferred

_AMPLE_LIFE = 1e5
"""Hours; no further drive is shown only for lasting longer than this."""
_WEIGHED = 4
"""Where mass is the goal, how many of the lightest drives by estimate get their true mass found."""
_MOTOR_WARNINGS = ("STALL", "WEAK_MOTOR")
"""The warnings that do not rule a drive out, since they are about the motor and not the duty."""


def size(
    family: str, /, ratio: float, torque: float | None = None, **wishes: Any
) -> list[Candidate]:
    """Return a few drives that carry `torque` N m at `ratio`, the best first.

    The rest of the duty is `speed`, `life`, `peak_torque`, `tilting_moment`, `radial_load`,
    `axial_load`, `duty_cycle` and `ambient_temperature`. Other requirements are `max_diameter`,
    `max_length`, `goal`, `enclosure`, `motor`, `through_bore`, `process` and `material`. If nothing
    fits, `DesignError` has a finding for each limit in the way, whose `changes` to these arguments
    make a request that can be met.
    """
    return search(sizable(family), Request(ratio=ratio, torque=torque, **wishes))


def sizable_families() -> list[str]:
    return [name for name, family in FAMILIES.items() if isinstance(family, Sizable)]


def sizable(name: str) -> type[Gearbox]:
    """Return the family of this name, or raise `DesignError` if `size` cannot search it."""
    family = family_named(name)
    if not isinstance(family, Sizable):
        message = f"A {family.family} design cannot be sized from a ratio and a torque."
        fix = f"Choose from {', '.join(sizable_families())}, or start from `cadgears new`."
        raise refusal("NOT_SIZABLE", "family", name, message, fix)
    return cast(type[Gearbox], family)


def search(family: type[Gearbox], request: Request) -> list[Candidate]:
    """Return the drives to show for a request, or raise `DesignError` with what is in the way."""
    if request.motor and request.through_bore > (completed(request.motor).bore or 0.0):
        message = "A motor on the axis would block the through bore."
        raise DesignError([limit_finding(request, "motor", message, {"motor": None})])
    searches = [
        DriveSearch(space, request, heat=request.duty_cycle is not None)
        for space in _spaces(family, request)
    ]
    ratio = searches[0].space.ratio
    if not request.accepts_ratio(ratio):
        nearest = round(abs(ratio) if request.ratio >= 0 else ratio, 6)
        raise DesignError([nearest_request(searches[0], {"ratio": nearest})])
    if too_hot := air_too_hot(searches[0]):
        raise DesignError([too_hot])
    # Stock bearings bound a short enclosure's size, so covers may hold where it cannot.
    holding = (each for each in searches if each.unlimited and holds(each.unlimited))
    chosen = next(holding, None) or next((each for each in searches if each.unlimited), searches[0])
    if found := _shortlist(chosen.space, request, _finished(chosen)):
        return found
    raise DesignError(reasons(chosen))


def _finished(search: DriveSearch) -> list[Trial]:
    """Return the drives that meet the request.

    A climb for the least mass often stops at a wider and heavier drive than one for the least
    diameter finds, so that goal gets both.
    """
    found = search.finished()
    if found and search.request.goal == "mass":
        narrow = DriveSearch(search.space, search.request.but(goal="diameter"), search.heat)
        search.pool += narrow.finished()
        return search.acceptable()
    return found


def _spaces(family: type[Gearbox], request: Request) -> list[Space]:
    """Return the spaces to search: the enclosure asked for, or else the usual one and covers."""
    kind = cast(Sizable, family)._space()
    asked = request.enclosure
    sheet = bool(request.made_by().sheet)
    if asked and asked not in kind.enclosures:
        message = f"A {family.family} drive's enclosure is {' or '.join(kind.enclosures)}."
        laser = {"process": None} if request.process == "laser" else {}
        raise DesignError(
            [limit_finding(request, "enclosure", message, {"enclosure": None} | laser)]
        )
    if sheet and "plates" not in kind.enclosures:
        message = f"A {family.family} drive cannot be cut from sheet."
        raise DesignError([limit_finding(request, "process", message, {"process": None})])
    if asked and sheet != (asked == "plates"):
        message = "The enclosure plates is cut by laser, and no other is."
        raise DesignError([limit_finding(request, "enclosure", message, {"enclosure": None})])
    names = [asked] if asked else ["plates"] if sheet else [kind.enclosures[0], "covers"]
    return [kind(family, request, name) for name in names]


def _candidate(request: Request, trial: Trial) -> Candidate | None:
    """Return the trial as a design with the request's duty; None if a full check rejects it."""
    duty = request.duty_keys()
    if not trial.cool:
        duty["duty.duty_cycle"] = below(trial.longest_share / SPARE_HEAT)
    design = trial.drive.actuator.design.replace(**duty)
    if wider := next((f.changes for f in design.check() if f.code == "MESH_BINDS"), None):
        design = design.replace(**wider)
    if any(f.severity != "info" and f.code not in _MOTOR_WARNINGS for f in design.check()):
        return None
    actuator = actuator_of(design)
    capacity = actuator.capacity
    figures = design.figures()
    diameter, length = float(figures["outer_diameter"]), round(figures["length"], 6)
    too_large = diameter > (request.max_diameter or diameter) or length > (
        request.max_length or length
    )
    if too_large or any(margin.share > 1 for margin in capacity.margins):
        return None
    return Candidate(
        design,
        outer_diameter=diameter,
        length=length,
        efficiency=actuator.study.duty.efficiency,
        life=actuator.study.duty.life,
        rated_torque=capacity.rated,
        limiting_part=capacity.part if request.torque else actuator.study.momentary.worst.part,
        mass=mass(mechanism_of(design)),
        momentary_torque=capacity.momentary,
        duty_cycle=design.duty.duty_cycle or 1.0,
    )


def _shortlist(space: Space, request: Request, trials: Sequence[Trial]) -> list[Candidate]:
    """Return the best drive, and any other that is smaller, more efficient or longer-lived."""
    candidate = cache(partial(_candidate, request))

    cool = preferred(trials)

    def ranked(
        rank: Callable[[Trial], float], among: Sequence[Trial] = cool
    ) -> Iterator[Candidate]:
        return filter(
            None, map(candidate, sorted(sorted(among, key=partial(overall_cost, space)), key=rank))
        )

    # First the best drive by the request's goal.
    by_goal = ranked(partial(cost, space, request.goal))
    count = _WEIGHED if request.goal == "mass" else 1
    if not (first := [found for _, found in zip(range(count), by_goal, strict=False)]):
        return []
    if request.goal == "mass":  # the rough mass may misjudge a drive of other proportions
        first.append(next(ranked(partial(cost, space, "diameter"))))
    best = min(first, key=lambda found: found.mass)
    # Then the winners by other merits; one drive may win several.
    narrow = next(ranked(lambda trial: trial.diameter, trials))
    shown = [best, narrow, next(ranked(lambda trial: -trial.loading.efficiency))]
    if request.torque and max(found.life for found in shown) < _AMPLE_LIFE:
        shown.append(next(ranked(lambda trial: -trial.steady.life)))
    winners = {
        "best": best,
        "smallest": min(shown, key=lambda found: found.outer_diameter),
        "most efficient": max(shown, key=lambda found: found.efficiency),
        "longest life": max(shown, key=lambda found: found.life),
    }
    return [
        replace(found, merits=tuple(merit for merit, won in winners.items() if won is found))
        for found in dict.fromkeys(winners.values())
    ]


def cautions(request: Request, found: Candidate) -> list[str]:
    """Return notes on where a drive falls short of what the request may lead one to expect."""
    said = []
    if found.duty_cycle < (request.duty_cycle or 1.0):
        lead = (
            "No drive found stays cool if it never rests. This one"
            if "best" in found.merits
            else "To stay cool, it"
        )
        said.append(
            f"{lead} may run only {100 * found.duty_cycle:.2g} % of the time, which its duty "
            "states as duty_cycle."
        )
    if any(finding.code == "ESTIMATED_BEARING" for finding in found.design.check()):
        said.append(
            "To be this short it needs a narrow needle cage; make sure that you can buy it."
        )
    if request.made_by().printed and cast(Gearbox, found.design).materials.shaft:
        said.append("A printed shaft is too weak at this size, so the shaft is turned from metal.")
    return said
