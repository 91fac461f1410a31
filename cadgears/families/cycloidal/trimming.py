"""What cutting off the lobes' tips gains and costs. The flank that is left is the active zone."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import dropwhile

import numpy as np

from cadgears.core.findings import Unfit
from cadgears.core.results import Table
from cadgears.families.common.gearbox import MOST_ACTIVE_STEPS
from cadgears.rating.loading import Loading
from cadgears.stages.pin.loads import Loads
from cadgears.stages.pin.meshing import check_handover, with_active_zone
from cadgears.stages.pin.motion import Motion

_MOST_ZONES = 15
"""How many lengths of zone are compared."""
_LEAST_GAIN = 0.002
"""The least gain in the drive's efficiency that makes a cut's sharp corners worth having."""
_AMPLE_LIFE = 20_000.0
"""Hours; a cut that leaves this much bearing life is acceptable, whatever it loses. A judgement."""

RULE = "the least friction among the acceptable zones"
_MOST_FORCE_RISE = 2
"""A cut may raise the peak pin force by this factor. A judgement."""
_LEAST_LIFE_LEFT = 0.5
"""The share of the bearings' life that a cut must leave. A judgement."""
_SAME_LOAD = 1.001
"""A part's load that rises by less than this factor counts as unchanged."""


@dataclass(frozen=True)
class Zone:
    """One trial of trimmed tips: the loading with `steps` kept, or with None untrimmed."""

    steps: float | None
    loading: Loading

    @property
    def name(self) -> str:
        return "full profile" if self.steps is None else f"active_steps = {self.steps}"


def zones(loads: Loads, duty: Loading) -> list[Zone]:
    """Return the full profile, then ever shorter zones, all with the drive's extra angle."""
    return [Zone(steps, cut(duty.torque, duty.speed)) for steps, cut in _trimmed(loads)]


def _trimmed(loads: Loads) -> Iterator[tuple[float | None, Loads]]:
    """Yield each zone's steps with its load model: the full profile, then ever shorter zones."""
    stage, choices = loads.stage, loads.stage.choices
    full = replace(stage.gear, active=math.pi)
    most = min(MOST_ACTIVE_STEPS, math.ceil(full.last_phase / full.step))
    counts: set[float] = set(range(1, most + 1))
    if most > _MOST_ZONES:
        counts = {round(count) for count in np.linspace(0, most, _MOST_ZONES + 1)[1:]}
    if choices.active_steps is not None:
        counts.add(choices.active_steps)
    motions = [
        (steps, replace(stage.motion, gear=with_active_zone(full, steps, choices.extra_angle)))
        for steps in (*sorted(counts), None)
    ]
    for steps, motion in reversed(list(dropwhile(lambda each: _too_short(each[1]), motions))):
        if steps is None or motion.gear.trimmed:
            yield steps, replace(loads, stage=stage.with_gear(motion.gear))


def _too_short(motion: Motion) -> bool:
    """Whether the zone is too short to hand the load from pin to pin."""
    try:
        check_handover(motion.gear, motion.wheels, replace(motion, ring_output=False).backlash)
    except Unfit:
        return True
    return False


def acceptable(zone: Loading, full: Loading) -> bool:
    """Whether a cut overloads no part, and costs little in force and in bearing life."""
    pairs = zip(zone.demands, full.demands, strict=True)
    return (
        not zone.meshes[0].mesh.gear.bears_on_corners
        and all(cut.share <= max(1.0, _SAME_LOAD * whole.share) for cut, whole in pairs)
        and zone.peak_force <= _MOST_FORCE_RISE * full.peak_force
        and zone.life >= min(_LEAST_LIFE_LEFT * full.life, _AMPLE_LIFE)
    )


def recommended(found: list[Zone]) -> Zone:
    """Return the acceptable zone with the least friction, or else the full profile."""
    full = found[0].loading
    worthwhile = [
        zone
        for zone in found
        if acceptable(zone.loading, full)
        and zone.loading.efficiency >= full.efficiency + _LEAST_GAIN
    ]
    return min(worthwhile or found[:1], key=lambda zone: zone.loading.friction_power)


def table(found: list[Zone]) -> Table:
    units: Mapping[str, str] = {
        "active_steps": "",
        "tip_radius": "mm",
        "mesh_friction_power": "W",
        "mesh_efficiency": "",
        "efficiency": "",
        "peak_contact_stress": "MPa",
        "peak_pin_force": "N",
        "bearing_life": "h",
        "acceptable": "",
    }
    rows = [
        (
            zone.steps,
            zone.loading.meshes[0].mesh.gear.tip_radius,
            zone.loading.friction_power,
            zone.loading.mesh_efficiency,
            zone.loading.efficiency,
            zone.loading.peak_stress,
            zone.loading.peak_force,
            zone.loading.life,
            acceptable(zone.loading, found[0].loading),
        )
        for zone in found
    ]
    return Table("Tip removal; the first row is the full profile", units, rows)


def verdict(found: list[Zone]) -> str:
    """Say what the recommendation gains and what it costs."""
    best, full = recommended(found), found[0].loading
    if best.steps is None:
        return "Keep the full profile: at this duty no cut gains enough to be worth its price."
    cut = best.loading

    def change(new: float, old: float) -> str:
        return f"{100 * (new / old - 1):+.0f} %" if math.isfinite(old) else "unknown"

    return (
        f"Recommended: {best.name}. Against the full profile, mesh friction is "
        f"{change(cut.friction_power, full.friction_power)}, peak stress "
        f"{change(cut.peak_stress, full.peak_stress)}, peak pin force "
        f"{change(cut.peak_force, full.peak_force)} and bearing life {change(cut.life, full.life)}."
    )
