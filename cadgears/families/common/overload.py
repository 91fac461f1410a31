"""Findings for a gearbox that is too weak for its duty, with a fix that has been tried."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple
from functools import cache, partial
from typing import TypeVar

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.fasteners import dowel_diameters
from cadgears.core.findings import Changes, Finding, above, below
from cadgears.design.advice import duty_warning
from cadgears.design.derived import material_of
from cadgears.design.keys import LOAD_KEYS, ROOM_TEMPERATURE
from cadgears.families.common.gearbox import Gearbox, PinGearbox
from cadgears.families.common.strengthening import FULL, Strengthening
from cadgears.rating.loading import Model, rated_torque, rounded_down
from cadgears.rating.service import outside_of
from cadgears.rating.strength import Life
from cadgears.rating.structure import MAIN, Outside
from cadgears.rating.study import Study
from cadgears.stages.pin.crank_loads import top_speed
from cadgears.stages.pin.stage import EccentricShaft

G = TypeVar("G", bound=Gearbox)
P = TypeVar("P", bound=PinGearbox)

_OUTSIDE_KEYS = {
    "tilting_moment": Outside(1000.0),
    "radial_load": Outside(radial=1.0),
    "axial_load": Outside(axial=1.0),
}
"""One unit of each load from outside."""
_LIFE_SPARE = FULL**4
"""The factor by which a fix keeps the speed under its limit. It gives life the margin that `FULL`
gives load, since life varies with less than the fourth power of load."""
_NOTABLY_WARM = 5
"""K over room temperature, from which a message names the temperature."""
_MOST_BY_THICKNESS = 2.5
"""Thicker discs are not tried against an overload of this factor or more. A judgement."""
_THICKER = (1.15, 1.5)
"""The disc thicknesses that a fix tries, as multiples of the thickness times the overload."""
_LEAST_STOCK_PIN = 0.75
"""An enlarged drive takes a stock dowel down to this share of the scaled pin."""


def judge_duty(
    design: P,
    model_of: Callable[[P], Model],
    crank: EccentricShaft,
    remedies: Sequence[Changes] = (),
) -> Iterator[Finding]:
    """Yield a pin gearbox's findings under its duty. Its own `remedies` are tried first."""

    def remedies_for(part: str, more: float) -> Iterator[Changes]:
        yield from remedies
        if getattr(design, "pin_style", "") == "dowel" and not material_of(design, "discs").metal:
            # Pins as soft as the lobes spread the load, and carry about twice as much.
            yield {"pin_style": "integral"}
        if part not in (*bearings_by_key, MAIN) and more < _MOST_BY_THICKNESS:
            yield from ({"thickness": math.ceil(design.thickness * more * k)} for k in _THICKER)

    bearings_by_key = {"disc_bearing": crank.bearing, "input_bearing": crank.shaft_bearing}
    scaled = partial(_scaled_drive, design)
    return judge_loading(design, model_of, top_speed(crank), bearings_by_key, remedies_for, scaled)


def judge_loading(
    design: G,
    model_of: Callable[[G], Model],
    fastest: float,
    bearings_by_key: Mapping[str, Bearing],
    remedies_for: Callable[[str, float], Iterable[Changes]],
    scaled: Callable[[float], Changes],
) -> Iterator[Finding]:
    """Yield a warning for too much speed, and one for each load that the drive cannot carry.

    All the load warnings share one search for a fix. It tries the changes from `remedies_for(part,
    factor)`, which may let that part carry `factor` times its load, and stronger bearings than
    those in `bearings_by_key`. Last it tries `scaled(factor)`, which enlarges the whole drive.
    `fastest` is the speed limit in rpm.
    """
    if (speed := design.duty.speed) and speed > fastest:
        message = f"At {speed:g} rpm the shaft's bearings turn too fast for grease."
        yield duty_warning(design, "TOO_FAST", "speed", below(fastest), message, dict)
    if any(getattr(design.duty, key) for key in LOAD_KEYS):
        search = Strengthening(design, model_of, bearings_by_key, remedies_for, scaled)
        study, fix = search.study(design), cache(search.smallest)
        for judge in (_steady, _peak, _outside):
            yield from judge(study, fix)


def _steady(study: Study, fix: Callable[[], Changes]) -> Iterator[Finding]:
    """Yield a finding if the duty's torque is too much, or wears a bearing out too soon."""
    design, torque = study.design, study.design.duty.torque
    if not torque or study.duty.worst.share <= FULL:
        return
    if torque <= (rated := rated_torque(study.rated)):
        return
    duty, hours = study.duty, study.duty.service.hours
    ratings = (
        f"The drive is rated for {rated:g} N m over {hours:g} hours, and "
        f"{rated_torque(study.momentary):g} for a moment."
    )
    others = max(demand.share for demand in duty.demands if not demand.wears_out)
    if design.duty.speed and duty.worst.wears_out and others <= FULL:
        part, slower = duty.shortest_lived.part, below(duty.speed * _LIFE_SPARE * duty.life / hours)
        message = f"At this duty {part} has a rating life of only {duty.life:.3g} hours. {ratings}"
        yield duty_warning(design, "SHORT_LIFE", "speed", slower, message, fix)
    else:
        life = study.rated.service  # at the heat of an overload, no limit would mean much
        message = f"{duty.lasting(life).worst.in_words(torque, _for_life(life))} {ratings}"
        yield duty_warning(design, "OVERLOAD", "torque", rated, message, fix)


def _for_life(life: Life) -> str:
    """Return the words for the life and temperature at which a limit holds."""
    warm = (
        f" at {life.temperature:.0f} C"
        if life.temperature > ROOM_TEMPERATURE + _NOTABLY_WARM
        else ""
    )
    return f"for {life.hours:g} hours{warm}"


def _peak(study: Study, fix: Callable[[], Changes]) -> Iterator[Finding]:
    """Yield a finding if the peak torque is too much."""
    peak = study.peak
    if peak and peak.worst.share > FULL and peak.torque > (most := rated_torque(study.momentary)):
        message = (
            f"{peak.worst.in_words(peak.torque, 'for a moment')} "
            f"The drive bears a peak of {most:g} N m."
        )
        yield duty_warning(study.design, "PEAK_OVERLOAD", "peak_torque", most, message, fix)


def _outside(study: Study, fix: Callable[[], Changes]) -> Iterator[Finding]:
    """Yield a finding if the loads on the output flange are too much.

    It names the load that has to fall least. If lowering one is not enough, all are lowered.
    """
    worst = max(study.outside, key=lambda demand: demand.share, default=None)
    if worst is None or worst.share <= 1:
        return
    design, loads = study.design, outside_of(study.design)
    given = {key: value for key in _OUTSIDE_KEYS if (value := getattr(design.duty, key))}
    most = {}
    for key in given:
        unit = _OUTSIDE_KEYS[key]
        pairs = zip(astuple(loads), astuple(unit), strict=True)
        most[key] = study.most_outside(Outside(*(0 if own else x for x, own in pairs)), unit)
    key = max(given, key=lambda key: most[key] / given[key])
    less = {key: rounded_down(most[key])}
    if not most[key]:
        share = study.most_outside(Outside(), loads)
        less = {key: rounded_down(share * value) for key, value in given.items()}
    message = f"Under the loads from outside, {worst.clause(_for_life(study.steady.service))}."
    yield duty_warning(design, "OUTSIDE_OVERLOAD", key, less.pop(key), message, fix, **less)


def _scaled_drive(design: PinGearbox, factor: float) -> Changes:
    """Return the changes that enlarge the whole drive, with a stock dowel if one is near."""
    pin = design.pin_diameter * factor
    stock = [size for size in dowel_diameters() if _LEAST_STOCK_PIN * pin <= size <= pin]
    return {
        "pin_circle_diameter": above(design.pin_circle_diameter * factor),
        "pin_diameter": stock[-1] if stock else below(pin),
        "eccentricity": below(design.eccentricity * factor),
        "thickness": math.ceil(design.thickness * factor),
    }
