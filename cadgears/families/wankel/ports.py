"""The ports in the bore, placed by their timing."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cadgears.core.findings import Changes, Unfit
from cadgears.families.wankel import chambers
from cadgears.families.wankel.passages import Passage, port
from cadgears.families.wankel.profiles import Bore
from cadgears.geometry.numeric import Mask, Points

Within = Callable[[Points], Mask]
"""Picks out the points that lie within the housing's outline."""
_TRIED_PORTS = {60: (0.6, 0.5, 0.4), 30: (0.45, 0.35)}
"""The default port timings, in the order tried. Each key is the shaft angle, in degrees, that a
port's width adds to the sum of its two timing angles. Its values are the shares of that sum that go
to the edge nearer the waist. A larger share puts the port nearer to the waist."""
_STEEPEST_PORT = math.pi / 3
"""Radians; the most that a port may slant from the bore's normal. A judgement."""


class PortTiming(NamedTuple):
    """Degrees of the shaft by which each port opens before, and closes after, a dead centre."""

    intake_opens: float
    intake_closes: float
    exhaust_opens: float
    exhaust_closes: float


def _least_angle_sum(bore: Bore) -> float:
    """Return the sum, in degrees, of the opening and closing angles of a port with no width."""
    return 360 - math.degrees(chambers.stroke(bore))


@dataclass(frozen=True)
class PortSite:
    """The housing that the ports are cut through. `least_web` is the thinnest wall between two."""

    bore: Bore
    width: float
    least_web: float
    within: Within


def _usual_timings(bore: Bore) -> Iterator[PortTiming]:
    for extra, shares in _TRIED_PORTS.items():
        both = _least_angle_sum(bore) + extra
        for share in shares:
            near, far = round(share * both, 1), round((1 - share) * both, 1)
            yield PortTiming(
                intake_opens=near, intake_closes=far, exhaust_opens=far, exhaust_closes=near
            )


def plan_ports(
    site: PortSite, waists: list[float], given: Mapping[str, float]
) -> tuple[PortTiming, list[Passage]]:
    """Return the timing, and an intake and an exhaust beside each waist; or raise `Unfit`.

    `given` holds the angles that the user chose. By default a port's width adds 60 degrees, and it
    lies as near to its waist as it can.
    """
    bore = site.bore
    faults = []
    for usual in _usual_timings(bore):
        timing = usual._replace(**given)
        try:
            ports = [_port(site, timing, given, w, side) for w in waists for side in (1, -1)]
        except Unfit as unfit:
            faults.append(unfit)
        else:
            return timing, [half for halves in ports for half in halves]
    raise faults[0]


def _port(
    site: PortSite, timing: PortTiming, given: Collection[str], waist: float, side: int
) -> list[Passage]:
    """Return the two halves of one port, or raise `Unfit`.

    `side` is +1 for the intake, which follows the waist, and -1 for the exhaust before it.
    """
    bore, thin = site.bore, site.least_web
    name = "intake" if side > 0 else "exhaust"
    keys = (f"{name}_opens", f"{name}_closes")[::side]
    key = next((key for key in keys if key in given), "ports")
    usual: Changes = dict.fromkeys(keys)
    remedies = [usual, usual | {"ports": False}] if key != "ports" else [{"ports": False}]
    # A port opens as the chamber's leading apex meets it, and closes as the trailing one leaves.
    near, far = ((math.pi - math.radians(getattr(timing, key))) / bore.apexes for key in keys)
    ends = waist + side * np.array([near, bore.waists[0] - far])
    edges = bore.point(ends)
    if side * (ends[1] - ends[0]) <= 0 or abs(edges[1] - edges[0]) < thin / 2:
        message = (
            f"The {name} port has next to no width: its two angles must add up to well over "
            f"{_least_angle_sum(bore):.4g} degrees."
        )
        raise Unfit("PORT_TIMING", key, None, message, *remedies)
    halves = port(bore, ends.min(), ends.max(), site.width)
    # Points along the port's two side walls, out to well beyond any housing.
    walls = (
        edges[:, None] + halves[0].direction * np.r_[0, np.geomspace(0.01, 10, 256) * bore.radius]
    )
    walls = walls[site.within(walls)]
    # The next port is this one's mirror image in the waist, and in a pump also in the lobe's crest.
    axes = [(waist, side)]
    if bore.apexes % 2 == 0:
        axes.append((waist + side * bore.waists[0], -side))
    web = min((sense * (walls * cmath.rect(1, -at)).imag).min() for at, sense in axes)
    slant = np.angle(bore.trochoid.normal(np.linspace(ends[0], ends[1], 17)) / halves[0].direction)
    if 2 * web < thin or np.abs(slant).max() > _STEEPEST_PORT:
        message = f"The {name} port would run into its neighbour, or too far round a lobe."
        raise Unfit("PORT_TIMING", key, None, message, *remedies)
    return halves
