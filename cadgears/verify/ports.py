"""The proof that a pump's inlet and outlet never join, in the ported part or through a chamber."""

import math
from typing import Any

import numpy as np
import shapely

from cadgears.core.claims import Porting
from cadgears.core.mechanism import Mechanism
from cadgears.verify.result import Measurement
from cadgears.verify.scene import FLUSH, Scene, leaf_slabs
from cadgears.verify.slab import TOUCH, moved

_PHASES = 48
"""The positions within one chamber's cycle that are tested."""
_AIR = 1.0
"""mm; the space that is drawn round an area."""


def measure_ports(mechanism: Mechanism, porting: Porting) -> Measurement:
    """Measure how near any chamber comes to being open to both ports."""

    def measured(land: float, message: str) -> Measurement:
        return Measurement("ports", porting.body.name, land, TOUCH, "mm", land > TOUCH, message)

    # The ports must be two separate voids in the body, below the rotors.
    under = [slab.area for slab in leaf_slabs(porting.body) if slab.top < porting.floor + FLUSH]
    voids = _voids(shapely.intersection_all(under))
    inside = [shapely.contains_xy(voids, at.real, at.imag) for at in porting.ports]
    if not all(found.any() for found in inside) or (inside[0] & inside[1]).any():
        return measured(0.0, f"{porting.body.name} has no inlet and outlet apart from each other.")
    mouths = _voids(under[-1])
    inlet, outlet = (
        shapely.union_all(mouths[shapely.intersects(mouths, voids[found][0])]) for found in inside
    )
    shapely.prepare([inlet, outlet])
    angles = [porting.period * k / _PHASES for k in range(_PHASES)]
    pairing = Scene(mechanism, angles).pairing(porting.rotors, [porting.body])
    # Grown until they touch, the rotors close the chambers off from each other.
    grown = [
        leaf_slabs(rotor)[0].area.buffer(porting.gap / 2 + TOUCH, quad_segs=2)
        for rotor in porting.rotors
    ]
    lands = []
    for turns, shifts in zip(pairing.turn[..., 0], pairing.shift[..., 0], strict=True):
        chambers = _voids(shapely.union_all(list(map(moved, grown, turns, shifts))))
        # The widest space is the one round the rotors.
        chambers = np.delete(chambers, shapely.area(shapely.envelope(chambers)).argmax())
        apart = np.maximum(shapely.distance(inlet, chambers), shapely.distance(outlet, chambers))
        lands.append(float(apart.min()) if len(apart) else 0.0)
    if (land := min(lands)) <= TOUCH:
        angle = math.degrees(angles[lands.index(land)])
        return measured(land, f"The inlet joins the outlet with the input at {angle:.1f} degrees.")
    return measured(
        land,
        f"At {_PHASES} phases of a chamber, each is {land:.3f} mm or more from one of the ports.",
    )


def _voids(area: Any) -> Any:
    """Return the spaces in and round an area."""
    return shapely.get_parts(area.envelope.buffer(_AIR) - area)
