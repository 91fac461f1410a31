"""Why no drive meets a request: each limit in the way, and the nearest request that is met."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from cadgears.core.findings import DesignError, Finding, below, setting
from cadgears.design.parameters import parameters
from cadgears.design.request import Request
from cadgears.design.tables import value_of
from cadgears.families.common.trials import ENOUGH, HEAT, SPARE_HEAT, Trial
from cadgears.sizing.search import DriveSearch, holds

_SHORTEST_OFFERED_LIFE = 100.0
"""Hours; a shorter life is not offered as a fix. Chosen."""
_LIFE_EXPONENT = 10 / 3
"""Life falls with this power of the load, as a roller bearing's does in ISO 281."""
_SMALLER_BORES = ((0.7, 70), (0.3, 20))
"""The through bores that are offered instead: a share of the one asked for, and the most in mm."""
_LOWER_SPEEDS = (10000.0, 3000.0)
"""rpm; the speeds that are offered instead of a higher one."""
_LIGHT_LOAD = 1.0
"""N or N m; what each load is lowered to when nothing else helps."""
_USUAL_DUTY = {key: Request.model_fields[key].default for key in ("speed", "life")}
"""The default speed and life, to which a request is lowered when nothing else helps."""


def limit_finding(request: Request, field: str, message: str, changes: dict[str, Any]) -> Finding:
    """Return the error that `field` is in the way, with the `changes` that ease the request."""
    return Finding(
        code="NOTHING_FITS",
        severity="error",
        field=field,
        value=value_of(request, field),
        limit=changes.get(field),
        message=message,
        fix=f"{setting(changes)}." if changes else "Ask for another ratio, or a lighter duty.",
        changes=changes,
    )


def reasons(search: DriveSearch) -> list[Finding]:
    """Return a finding for each limit that keeps the search from meeting its request."""
    found = [] if search.found else [*_too_large(search), *_too_weak(search), *_too_hot(search)]
    return found or [nearest_request(search)]


def air_too_hot(search: DriveSearch) -> Finding | None:
    """Return a finding if the air alone is warmer than the drive may get."""
    if not (trial := search.unlimited):
        return None
    limit, name = trial.drive.actuator.heat_limit
    if trial.drive.actuator.air < limit:
        return None
    message = f"The {name} of this drive has to stay under {limit:g} degrees C."
    changes = {"ambient_temperature": None}
    return limit_finding(search.request, "ambient_temperature", message, changes)


def _eased(search: DriveSearch, changes: dict[str, Any]) -> DriveSearch | None:
    """Return the search for a changed request, if that has the ratio and can be met."""
    try:
        request = search.request.but(**changes)
    except DesignError:
        return None
    space = type(search.space)(search.space.family, request, search.space.enclosure)
    eased = DriveSearch(space, request, heat=request.duty_cycle is not None)
    return eased if request.accepts_ratio(space.ratio) and eased.found else None


def _size_in_words(trial: Trial) -> str:
    return f"{trial.diameter:g} x {trial.length:.4g} mm"


def _rounded_up(size: float) -> float:
    """Round a size up to a tenth of a mm."""
    return math.ceil(10 * size - 1e-6) / 10


def _too_large(search: DriveSearch) -> Iterator[Finding]:
    """Yield findings that raise the size limits to those of a drive that carries the duty."""
    request, aim = search.request, search.aim
    if not (search.unlimited and holds(search.unlimited)):
        return
    narrow = search.narrowest if request.max_diameter else None
    short = search.shortest if request.max_length else None
    offers: list[tuple[str, Trial, dict[str, Any]]] = []
    if narrow and holds(narrow) and narrow.length <= aim.length:
        offers.append(("narrowest", narrow, {"max_diameter": _rounded_up(narrow.diameter)}))
    if short and holds(short) and short.diameter <= aim.diameter:
        offers.append(("shortest", short, {"max_length": _rounded_up(short.length)}))
    if not offers:
        best = search.unlimited
        sizes = {"max_diameter": best.diameter, "max_length": best.length}
        over = {
            k: _rounded_up(size)
            for k, size in sizes.items()
            if size > (getattr(request, k) or size)
        }
        offers.append(("best", best, over))
    for word, trial, changes in offers:
        message = f"The {word} drive found for this duty measures {_size_in_words(trial)}."
        yield limit_finding(request, next(iter(changes)), message, changes)


def _limits_in_words(request: Request) -> str:
    across, long = request.max_diameter, request.max_length
    if across and long:
        return f" within {across:g} x {long:g} mm"
    return (
        f" within {across:g} mm" if across else f" within a length of {long:g} mm" if long else ""
    )


def _too_weak(search: DriveSearch) -> Iterator[Finding]:
    """Yield findings that lower the loads, or the life, to suit the strongest drive that fits."""
    request = search.request
    if not (search.unlimited and (strongest := search.strongest)):
        return
    loads, weakest = strongest.request.loads, strongest.checks[0]
    field = weakest.key if weakest.key in loads else next(iter(loads))
    unit = next(p.unit for p in parameters(Request) if p.name == field).replace("\u00b7", " ")
    what = "" if field == "torque" else f" of {field}"
    cause = f"{weakest.part}'s {weakest.demand.what}" if weakest.demand else weakest.part
    message = (
        f"The strongest drive found{_limits_in_words(request)} measures "
        f"{_size_in_words(strongest)} and carries {loads[field]:g} {unit}{what}; "
        f"{cause} sets that."
    )
    yield limit_finding(request, field, message, dict(loads))

    # If only parts that wear out are too weak, a shorter life also meets the request.
    asked = replace(strongest, request=request)
    weak = [check for check in asked.checks if check.margin < ENOUGH]
    if all(check.demand and check.demand.wears_out for check in weak):
        life = below(request.life * (asked.margin / ENOUGH) ** _LIFE_EXPONENT)
        if life >= _SHORTEST_OFFERED_LIFE:
            shorter = DriveSearch(search.space, request.but(life=life), search.heat)
            if shorter.strongest and shorter.strongest.request is shorter.request:
                message = f"In that drive, {asked.checks[0].part} lasts {life:g} h at this duty."
                yield limit_finding(request, "life", message, {"life": life})


def _too_hot(search: DriveSearch) -> Iterator[Finding]:
    """Yield a finding if a drive meets the request but for its duty cycle."""
    weakest = search.strongest and search.strongest.checks[0].key
    if (
        search.heat
        and weakest in (HEAT, None)
        and (hot := _eased(search, {HEAT: None}))
        and hot.found
    ):
        share = below(max(hot.found.longest_share / SPARE_HEAT, 1e-9))
        message = (
            f"A drive{_limits_in_words(search.request)} carries these loads, but stays cool only "
            f"if it runs {100 * share:.2g} % of the time."
        )
        yield limit_finding(search.request, HEAT, message, {HEAT: None})


def nearest_request(search: DriveSearch, first: dict[str, Any] | None = None) -> Finding:
    """Return a finding whose changes lead to some request that can be met.

    The requirements are dropped one by one and then together, and then the duty is lowered too.
    `first` is a change of the ratio, which every try then includes.
    """
    request = search.request
    keys = ("through_bore", "motor", "max_diameter", "max_length", HEAT, "ambient_temperature")
    freed: dict[str, Any] = dict.fromkeys(key for key in keys if getattr(request, key))
    gentle = dict.fromkeys(request.loads, _LIGHT_LOAD) | _USUAL_DUTY
    light = freed | {key: most for key, most in gentle.items() if getattr(request, key) > most}
    bores = [min(request.through_bore * share, most) for share, most in _SMALLER_BORES]
    tries: list[dict[str, Any]] = [{"through_bore": math.floor(b)} for b in bores if b >= 1]
    tries += [{"speed": speed} for speed in _LOWER_SPEEDS if speed < request.speed]
    tries += [*({key: None} for key in freed), freed, light]
    message = "No drive of this family was found for this, on stock parts."
    if first:
        tries = [first | rest for rest in ({}, freed, light)]
        message = f"This family has no drive with a ratio of {request.ratio:g}."
    distinct = {str(changes): changes for changes in tries if changes}
    changes = next((each for each in distinct.values() if _eased(search, each)), {})
    return limit_finding(request, next(iter(changes), "ratio"), message, changes)
