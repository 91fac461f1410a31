"""The search for the flank with the least backlash or stress at a given risk of jamming.

A flank is given by a uniform clearance, plus a relief that varies from root to tip. Each relief
that is tried gets the least clearance at which no more drives jam than the risk allows. The search
tries every relief on one small sample of drives. The clearance for the chosen relief is then found
again on a large new sample. As in the budget, the rollers' play is not counted.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.polynomial import chebyshev

from cadgears.geometry.numeric import Floats
from cadgears.geometry.pingear import PinGear
from cadgears.geometry.relieved import relief_curve, stations
from cadgears.precision.budget import mesh_shortfall
from cadgears.precision.contacts import PER_PITCH, mean_contacts, ring_meshes
from cadgears.precision.drive import Drive
from cadgears.precision.errors import drawn_errors
from cadgears.precision.loop import Rig
from cadgears.precision.play import Play, room_between
from cadgears.precision.scatter import SEED
from cadgears.precision.springs import Springs

Goal = Literal["backlash", "stress"]
Relief = tuple[float, ...]

LEAST_RISK, MOST_RISK = 0.001, 0.5
"""The range of the share of drives that may be allowed to jam, other than 0."""
BACKLASH_ALLOWED = 1.15
"""A flank for the least stress may have this many times the least backlash."""
_SHARPEST = 0.5
"""The least share of the plain flank's smallest radius of curvature that a relieved flank must
keep, so that it stays clear of undercut."""
_TERMS = 4
"""The number of terms in the relief's Chebyshev series, besides the constant. More gain next to
nothing."""
_SEARCH_GAPS, _SEARCH_PHASES = 2_000_000, 100
"""About how many gaps the search holds in memory, and how many phases of a pin it aims to try."""
_SETTLING_DRIVES, _SETTLING_GAPS = 10_000, 130_000_000
"""The size of the sample that sets the final clearance, and the most gaps that it may have in all.
A drive with many gaps gets a smaller sample."""
_STEPS, _TRIALS = (0.24, 0.12, 0.06), 28
"""The search's step sizes, as shares of the clearance that a flank with no relief needs, and the
most reliefs that are tried at each step size."""
_TAIL = 2.6
"""A quantile p is estimated as the mean of the worst share `_TAIL` x p of a sample. For a normal
distribution the two are close, and the mean varies far less between samples."""
_DIGITS = 4
"""A flank is given to 0.0001 mm."""
_SEARCH_STATIONS, _FINAL_STATIONS = 181, 721
"""How many points along a relief are tried for its lowest value: in the search, and at the end."""
_FEWEST_DRIVES, _MOST_DRIVES = 50, 1000
"""The limits on the number of drives in the search."""
_FEWEST_WORST = 3
"""The clearance in the search is the mean over at least this many of the tightest drives."""


@dataclass(frozen=True)
class TunedFlank:
    """The clearance and relief that the search found."""

    clearance: float
    relief: Relief


def best_flank(
    drive: Drive, rig: Rig, for_stress: bool, risk: float, sound: Callable[[PinGear], bool]
) -> TunedFlank:
    """Search for the flank with the least backlash, or the least stress.

    `risk` is the share of drives that may jam; with 0, no parts within the tolerances do. A relief
    is accepted only if its gear passes the test `sound`.
    """
    bench = _SampleDrives(drive, rig, risk, sound)
    shape: Floats = np.zeros(_TERMS)
    scale = bench.clearance(())
    # Backlash is set by both flanks alike, so it gains nothing from the odd terms.
    shape, least = _descend(bench.backlash, shape, scale, axes=(1, 3))
    if for_stress:
        shape, _ = _descend(
            lambda relief: bench.stress(relief, BACKLASH_ALLOWED * least),
            shape,
            scale,
            axes=range(_TERMS),
        )
    relief = _relief(shape)
    clearance = _settled(drive.with_flank(bench.clearance(relief), relief=relief), risk)
    if relief and not all(sound(r.gear) for r in drive.with_flank(clearance, relief=relief).rings):
        relief, clearance = (), _settled(drive.with_flank(scale), risk)
    return TunedFlank(math.ceil(round(clearance * 10**_DIGITS, 3)) / 10**_DIGITS, relief)


def _relief(shape: Floats) -> Relief:
    """Return the relief whose Chebyshev coefficients are `shape`, raised so that its least is 0."""
    if not shape.any():
        return ()
    series = np.r_[0, shape]
    lowest = chebyshev.chebval(stations(_SEARCH_STATIONS), series).min()
    values = chebyshev.chebval(stations(_TERMS + 1), series) - lowest
    return tuple(round(abs(float(value)), _DIGITS) for value in values)


def _descend(
    cost: Callable[[Relief], float], shape: Floats, scale: float, axes: Sequence[int]
) -> tuple[Floats, float]:
    """Return the `shape` of least `cost` that a coordinate search finds, and that cost.

    It steps along each of the `axes` in turn while the cost falls, and repeats with smaller steps.
    """
    known: dict[Relief, float] = {}

    def judged(shape: Floats) -> float:
        if (relief := _relief(shape)) not in known:
            known[relief] = cost(relief)
        return known[relief]

    for step in _STEPS:
        last = len(known) + _TRIALS
        before = math.inf
        while judged(shape) < before and len(known) < last:
            before = judged(shape)
            for move in (way * step * scale * np.eye(_TERMS)[k] for k in axes for way in (1, -1)):
                while len(known) < last and judged(shape + move) < judged(shape):
                    shape = shape + move
    return shape, judged(shape)


def _lowest_rooms(gaps: Floats, levers: Floats, count: int, ceiling: float = math.inf) -> Floats:
    """Return each drive's room, for gaps with the axes (angles, contacts, drives).

    The result is exact for the `count` tightest drives under the `ceiling`; for the others it may
    be too high. The room at an angle is never less than its least gap, so most angles are skipped.
    """
    least = gaps.min(axis=1)
    drives = np.arange(gaps.shape[-1])
    rooms = np.full(len(drives), math.inf)
    if math.isinf(ceiling):
        worst = least.argmin(axis=0)
        rooms = room_between(gaps[worst, :, drives], levers[worst]).astype(float)
        ceiling = float(np.sort(rooms)[count - 1])
    angles, which = np.nonzero(least < ceiling)
    if len(angles):
        np.minimum.at(rooms, which, room_between(gaps[angles, :, which], levers[angles]))
    return rooms


def _worst_case(drive: Drive) -> float:
    """Return how much more clearance the worst-case sum of tolerances needs, in mm; may be < 0."""
    return max(float(mesh_shortfall(drive, ring).max()) for ring in drive.rings)


def _least_clearance(relief: Relief) -> float:
    """Return the clearance that keeps every drawn gap from being negative.

    Rounding may leave the relief just under 0.
    """
    return (
        max(0.0, -float(relief_curve(relief)(stations(_FINAL_STATIONS)).min())) if relief else 0.0
    )


def _settled(drive: Drive, risk: float) -> float:
    """Return the clearance at which a new sample of drives jams a little less often than `risk`.

    The allowed number of jams is lowered by its standard deviation, so that the true risk seldom
    exceeds `risk`.
    """
    gear = drive.rings[0].gear
    lacking = _worst_case(drive)
    if risk:
        rings = [mean_contacts(drive, mesh) for mesh in ring_meshes(drive)]
        size = sum(contacts.gap.size for contacts in rings)
        drives = min(_SETTLING_DRIVES, _SETTLING_GAPS // size)
        jams = max(0, math.floor(risk * drives - math.sqrt(risk * drives)))
        errors = drawn_errors(drive, drives, SEED + 2)
        rooms = np.full(drives, math.inf)
        for contacts in rings:
            for run, gaps in contacts.blocks(errors):
                levers = contacts.lever[run].reshape(len(gaps), -1).astype(gaps.dtype)
                ceiling = np.partition(rooms, jams)[jams]
                found = _lowest_rooms(gaps.reshape(*levers.shape, -1), levers, jams + 1, ceiling)
                rooms = np.minimum(rooms, found)
        lacking = min(lacking, -float(np.partition(rooms, jams)[jams]))
    return max(gear.equidistant + lacking, _least_clearance(gear.relief))


class _SampleDrives:
    """A fixed sample of drives with random errors, on which every relief is tried."""

    def __init__(
        self, drive: Drive, rig: Rig, risk: float, sound: Callable[[PinGear], bool]
    ) -> None:
        self._drive = drive.with_flank(0.0)
        self._rig = rig
        self._risk = risk
        self._sound = sound
        fewest = min(ring.gear.pins for ring in drive.rings)
        per_pitch = min(PER_PITCH, 2 * math.ceil(_SEARCH_PHASES / (2 * fewest)))
        self._meshes = ring_meshes(self._drive, per_pitch)
        rings = [mean_contacts(self._drive, mesh) for mesh in self._meshes]
        affordable = _SEARCH_GAPS // sum(ring.gap.size for ring in rings)
        self._drives = min(max(affordable, _FEWEST_DRIVES), _MOST_DRIVES)
        errors = drawn_errors(drive, self._drives, SEED + 1)
        self._levers = [
            ring.lever.reshape(len(ring.lever), -1).astype(np.float32) for ring in rings
        ]
        self._gaps = [
            np.concatenate([gaps for _, gaps in ring.blocks(errors)]).reshape(*levers.shape, -1)
            for ring, levers in zip(rings, self._levers, strict=True)
        ]

    def _relieved(self, relief: Relief) -> list[Floats]:
        """Return each ring's gaps with this relief and no clearance."""
        found = []
        for mesh, gaps in zip(self._meshes, self._gaps, strict=True):
            drawn = replace(mesh.ring.gear, relief=relief).gap(mesh.phase)
            found.append(gaps + drawn.reshape(len(gaps), -1, 1).astype(gaps.dtype))
        return found

    def clearance(self, relief: Relief, gaps: Sequence[Floats] = ()) -> float:
        """Return the uniform clearance, in mm, that this relief needs to stay within the risk."""
        needed = _worst_case(self._drive.with_flank(0.0, relief=relief))
        if self._risk:
            count = min(max(round(_TAIL * self._risk * self._drives), _FEWEST_WORST), self._drives)
            rings = zip(gaps or self._relieved(relief), self._levers, strict=True)
            rooms = np.min([_lowest_rooms(*ring, count) for ring in rings], axis=0)
            needed = -float(np.sort(rooms)[:count].mean())
        return max(needed, _least_clearance(relief))

    def _fitted(self, relief: Relief) -> tuple[list[PinGear], list[Floats], float]:
        """Return the gears with this relief and its clearance, their gaps, and the backlash.

        If the flank is not usable, the lists are empty and the backlash is infinite.
        """
        gaps = self._relieved(relief)
        clearance = self.clearance(relief, gaps)
        rings = self._drive.with_flank(clearance, relief=relief).rings
        if relief and not all(self._is_usable(ring.gear) for ring in rings):
            return [], [], math.inf
        backlash = np.zeros(self._drives)
        for ring, own, levers in zip(rings, gaps, self._levers, strict=True):
            own += clearance
            width = Play.between(own[:, None], levers[:, None]).width
            backlash += ring.gain * width.max(axis=0)
        return [ring.gear for ring in rings], gaps, _near_p95(backlash)

    def _is_usable(self, gear: PinGear) -> bool:
        """Whether a relieved flank works, and stays clear of undercut."""
        plain, relieved = (
            each.undercutting_pin_radius - gear.pin_radius
            for each in (replace(gear, relief=()), gear)
        )
        return self._sound(gear) and relieved >= _SHARPEST * min(plain, gear.radius)

    def backlash(self, relief: Relief) -> float:
        """Return about the 95th percentile of the backlash with this relief, in radians."""
        return self._fitted(relief)[2]

    def stress(self, relief: Relief, most_backlash: float) -> float:
        """Return about the 95th percentile of the peak stress with this relief, in MPa.

        It is infinite if the flank is not usable, or its backlash exceeds `most_backlash`.
        """
        gears, gaps, backlash = self._fitted(relief)
        if not gears or backlash > most_backlash:
            return math.inf
        peaks = [
            Springs.of(loaded, gear, mesh.phase).pressed(slice(None), own, levers)[1].max(axis=0)
            for loaded, gear, mesh, own, levers in zip(
                self._rig.duty.meshes, gears, self._meshes, gaps, self._levers, strict=True
            )
        ]
        return _near_p95(np.max(peaks, axis=0))


def _near_p95(values: Floats) -> float:
    """Return a steadier stand-in for the 95th percentile: the mean of the highest values."""
    return float(np.sort(values)[-round(_TAIL * 0.05 * len(values)) :].mean())
