"""The sizes of a working model: its teeth, and the shafts that fit inside them."""

import math
from dataclasses import dataclass
from functools import lru_cache

from cadgears.catalog.processes import Process
from cadgears.core.fields import LONGEST
from cadgears.core.findings import Changes, Unfit
from cadgears.families.paths.motion import Planet
from cadgears.geometry.lobes import Lobes
from cadgears.geometry.teeth import Teeth, contact_ratio, toothed
from cadgears.stages.teeth.pair import Pair
from cadgears.stages.teeth.roots import Roots, with_roots

_MOST_TEETH = 400
"""The most teeth on any gear of the model. The family `gears` has the same limit."""
_IDLER_TEETH = 13
"""The idler's teeth. The count is odd, so that a tooth faces the planet when a space faces the
fixed wheel."""
_SCALES = (1, 1.5, 2, 3, 4, 5, 8, 10, 20, 50, 100)
"""The values of `model_scale` that a fix tries."""
_JOURNAL_OVER_POST = 1.2
"""The diameter of the carrier's journal over that of the post above it. The step is a shoulder for
the sun to sit on. A judgement."""
_FEWEST_TEETH = 12
"""The fewest teeth on a gear of the model, so that it meshes smoothly. A judgement."""
_LEAST_DIFFERENCE = 6
"""The least difference in teeth between a ring and the gear inside it, so that their tips clear. A
judgement."""
_FINEST_USUAL_MODULE = 2.5
"""mm; tooth counts that the design leaves out are raised while the module stays at least this. A
judgement."""
_MOST_USUAL_TEETH = 80
"""Tooth counts are not raised beyond this just to make the module finer. A judgement."""
_SHAFT_OVER_ROOT = 1.1
"""The largest shaft's diameter over its gear's root radius. A judgement."""
_THICKNESS_IN_MODULES = 3
"""The gears' usual thickness, in modules. A judgement."""
_THINNEST_GEAR = 3
"""mm; the least thickness of the gears. A judgement."""
_THICKEST_GEAR = 12
"""mm; the greatest thickness of the gears, enough for a model that is turned by hand. A
judgement."""
_THICKEST_WALL = 4
"""mm; the wall is one module thick up to this, unless the process needs more. A judgement."""
_ECCENTRIC_OVERHANG = 1
"""mm, on the diameter; by which the eccentric stands out beyond the carrier's bar."""
_FINEST_MODULE = 0.1
"""mm; the least module in any process. The family `gears` has the same limit."""
_MODULE_OVER_CLEARANCE = 5
"""The least ratio of module to clearance. Finer teeth would lose too much to the clearance. A
judgement."""
_USUAL_POST = 8
"""mm; the diameter of the post under a short carrier, if the fixed gear has room for it. A
judgement."""
_CARRIER_OVER_POST = 4
"""A long carrier's length over the diameter of its post. A judgement."""
_USUAL_SPINDLE = 6
"""mm; the diameter of the planet's shaft on a short carrier. A judgement."""
_CARRIER_OVER_SPINDLE = 6
"""A long carrier's length over the diameter of the planet's shaft. A judgement."""
PEG_OVER_WALL = 1
"""mm; by which a peg is thicker than the wall. A judgement."""


@dataclass(frozen=True)
class ModelSpec:
    """What is asked of a working model.

    `teeth_given` says that the design gives both tooth counts. They are then kept if they mesh
    well.
    """

    planet: Planet
    process: Process
    scale: float
    teeth_given: bool
    roots: Roots


@dataclass(frozen=True)
class Train:
    """Every solved size of a working model, in mm.

    `carrier` and `arm` are at the model's scale. `post` is the diameter of the shaft that holds a
    fixed sun, and `spindle` that of the planet's. `pairs` run outward from the fixed wheel.
    """

    planet: Planet
    process: Process
    carrier: float
    arm: complex
    fixed: Lobes
    moving: Lobes
    idler: Lobes | None
    pairs: tuple[Pair, ...]
    post: float
    spindle: float

    @property
    def thickness(self) -> float:
        usual = round(_THICKNESS_IN_MODULES * self.fixed.module)
        return min(max(usual, _THINNEST_GEAR), _THICKEST_GEAR)

    @property
    def wall(self) -> float:
        return max(self.process.wall, min(self.fixed.module, _THICKEST_WALL))

    @property
    def ring_rim(self) -> float:
        """The width of a ring behind its roots: a peg, and a wall on each side of it."""
        return 3 * self.wall + PEG_OVER_WALL

    @property
    def gears(self) -> dict[str, Lobes]:
        """The gears, by the names of their parts."""
        found = {"planet": self.moving, "fixed_wheel": self.fixed}
        return found | ({"idler": self.idler} if self.idler else {})

    @property
    def rims(self) -> dict[str, float]:
        """The wall behind each gear's roots. An idler is in one piece with its shaft."""
        shafts = {"planet": self.spindle, "fixed_wheel": self.post, "idler": -math.inf}
        play = self.process.seat_allowance
        return {
            name: self.ring_rim if gear.ring else gear.radii[0] - (shafts[name] + play) / 2
            for name, gear in self.gears.items()
        }

    @property
    def post_journal(self) -> float:
        """The diameter on which the carrier turns, under a fixed sun."""
        return round(_JOURNAL_OVER_POST * self.post, 2)

    @property
    def link_radius(self) -> float:
        """Half the width of the carrier's bar, in a model with a fixed sun."""
        return max(self.post_journal + self.process.hole_allowance, self.spindle) / 2 + self.wall

    @property
    def eccentric(self) -> float:
        """The diameter of the carrier's eccentric, on which a ring-shaped planet runs."""
        return 2 * (self.carrier + self.link_radius) + _ECCENTRIC_OVERHANG


def _counts(planet: Planet, carrier: float, teeth_given: bool) -> tuple[int, int, float]:
    """Return the teeth of the fixed wheel and of the planet, and their module.

    The counts keep the path's ratio, and are multiplied up until they mesh well and are not coarse.
    """
    common = 1 if teeth_given else math.gcd(planet.fixed_teeth, planet.planet_teeth)
    fixed, moving = planet.fixed_teeth // common, planet.planet_teeth // common
    ring = planet.arrangement in ("hypo", "peri")

    def module(times: int) -> float:
        idler = 2 * _IDLER_TEETH if planet.arrangement == "idler" else 0
        return 2 * carrier / (times * abs(fixed + (-moving if ring else moving)) + idler)

    times = math.ceil(
        max(
            _FEWEST_TEETH / min(fixed, moving),
            _LEAST_DIFFERENCE / abs(fixed - moving) if ring else 1,
        )
    )
    while (
        not teeth_given
        and module(times + 1) >= _FINEST_USUAL_MODULE
        and (times + 1) * max(fixed, moving) <= _MOST_USUAL_TEETH
    ):
        times += 1
    return times * fixed, times * moving, module(times)


def _larger(scale: float) -> list[Changes]:
    return [{"model_scale": times} for times in _SCALES if times > scale]


def _check_size(spec: ModelSpec, most_teeth: int, module: float) -> None:
    """Raise `Unfit` if the model has too many teeth, or is too large or too fine to make."""
    planet, process, scale = spec.planet, spec.process, spec.scale
    if most_teeth > _MOST_TEETH:
        message = (
            f"The model would need a wheel of {most_teeth:g} teeth; {_MOST_TEETH} is the most."
        )
        raise Unfit("NO_MODEL", "model", None, message)
    if (planet.carrier + abs(planet.arm)) * scale + module * most_teeth > LONGEST:
        smaller = ({"model_scale": 1 / times} for times in _SCALES)
        message = f"The model would be over {LONGEST / 1000:g} m wide."
        raise Unfit("NO_MODEL", "model_scale", None, message, *smaller)
    for_walls = process.thin_wall / 2 if process.clearance else 0
    if module < max(_FINEST_MODULE, for_walls, _MODULE_OVER_CLEARANCE * process.clearance):
        message = f"The model's teeth, of module {module:.3g}, are too fine to make."
        raise Unfit("NO_MODEL", "model_scale", None, message, *_larger(scale))


@lru_cache(maxsize=32)
def train_for(spec: ModelSpec) -> Train:
    """Return every size of the working model, or raise `Unfit`."""
    planet, process, scale = spec.planet, spec.process, spec.scale
    kind, carrier = planet.arrangement, planet.carrier * scale
    if kind == "chain":
        raise Unfit("NO_MODEL", "model", None, "A chain drive is not modelled.")
    fixed_teeth, planet_teeth, module = _counts(planet, carrier, spec.teeth_given)
    _check_size(spec, max(fixed_teeth, planet_teeth), module)

    # One size of rolling circle lets any two of the gears mesh.
    rolling = (
        module * min(fixed_teeth, planet_teeth, _IDLER_TEETH if kind == "idler" else math.inf) / 4
    )
    if kind in ("hypo", "peri"):
        rolling = min(rolling, carrier / 2)

    def gear(count: int, ring: bool = False, with_clearance: bool = False) -> Teeth:
        clearance = process.clearance if with_clearance else 0.0
        return toothed(count, module, rolling, rolling, ring=ring, clearance=clearance)

    def pair(pinion: Teeth, wheel: Teeth, ring: bool = False) -> Pair:
        return Pair(
            pinion,
            wheel,
            ring=ring,
            clearance=process.clearance,
            contact_ratio=contact_ratio(pinion, wheel, ring),
        )

    # The clearance comes off one gear of each pair.
    fixed = gear(fixed_teeth, ring=kind == "hypo", with_clearance=kind in ("hypo", "epi"))
    moving = gear(planet_teeth, ring=kind == "peri", with_clearance=kind == "peri")
    idler = gear(_IDLER_TEETH, with_clearance=True) if kind == "idler" else None
    if idler:
        square = [pair(fixed, idler), pair(moving, idler)]
    else:
        square = [
            pair(fixed, moving, ring=True) if moving.ring else pair(moving, fixed, fixed.ring)
        ]
    pairs = with_roots(square, spec.roots)
    rounded: dict[Lobes, Lobes] = {}
    for old, new in zip(square, pairs, strict=True):
        rounded |= {old.toothed_pinion: new.toothed_pinion, old.wheel: new.wheel}

    def shaft(teeth: Teeth, most: float) -> float:
        """Return the diameter of a gear's shaft, up to `most`.

        Pass the teeth with square roots, so that the key `roots` changes no fit.
        """
        return math.floor(10 * min(_SHAFT_OVER_ROOT * teeth.radii[0], most)) / 10

    train = Train(
        planet=planet,
        process=process,
        carrier=carrier,
        arm=planet.arm * scale,
        fixed=rounded[fixed],
        moving=rounded[moving],
        idler=idler and rounded[idler],
        pairs=pairs,
        post=shaft(fixed, max(_USUAL_POST, carrier / _CARRIER_OVER_POST)),
        spindle=min(
            shaft(teeth, max(_USUAL_SPINDLE, carrier / _CARRIER_OVER_SPINDLE))
            for teeth in (moving, idler or moving)
        ),
    )
    if kind == "peri" and train.eccentric / 2 > moving.radii[0] - process.gap:
        message = "The model's ring is too small to run on an eccentric round the post."
        raise Unfit("NO_MODEL", "model_scale", None, message, *_larger(scale))
    return train
