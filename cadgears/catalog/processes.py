"""What each way of making a part needs in allowances."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from cadgears.catalog.materials import material
from cadgears.catalog.tables import table
from cadgears.core.intent import Group

ProcessName = Literal["exact", "fdm", "sla", "sls", "cnc", "edm", "laser"]

STOCK_CUTTERS = (0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.8, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20)
"""mm; the wires and cutters to choose from."""
SHEET_MARGIN = 5.0
"""mm; left uncut along the edges of a sheet."""
LEAST_PLAY = 0.05
"""mm, on the diameter; what a part needs to go into a hole that is drawn to size. A judgement."""
_MACHINED_FIELDS = (
    *("name", "printed", "needs_support", "cutter", "fit_step"),
    *("seat_allowance", "press_allowance", "loosest_press"),
)
"""The fields that a machined part takes from the process "cnc", whatever the design's is."""


@dataclass(frozen=True)
class Process:
    """A way of making parts, with the allowances and walls that it needs.

    Lengths in mm. An allowance is added to a hole's diameter; clearances, gaps and walls are per
    side.
    """

    name: str
    material: str
    printed: bool
    needs_support: bool
    """Whether an overhang has to be propped up while it prints."""
    clearance: float
    """The gap between a working surface, such as a lobe, and what runs on it."""
    hole_allowance: float
    """The allowance for a hole in which a part turns or slides."""
    seat_allowance: float
    """The allowance for a bearing's or a spigot's seat. Machined seats are drawn at nominal
    size."""
    press_allowance: float
    """The allowance for a hole that a dowel is pressed into. Printed holes come out small, so for
    them even this is positive."""
    chamfer: float
    """The size of the chamfer that leads a bearing or a pin into its seat."""
    wall: float
    """The least wall that carries load."""
    thin_wall: float
    """The least wall that can be made."""
    gap: float
    """The gap between moving parts that must never touch."""
    end_float: float
    """Play along the axis, for each part in a stack."""
    cutter: float
    """Diameter of the smallest tool or wire; 0 where inside corners may be sharp."""
    fit_step: float = 0.0
    """How much larger each hole of a printed fit coupon is than the one before."""
    loosest_press: float = 0.1
    """The greatest allowance with which a seat or a pressed hole can still hold what is in it."""
    sheet: float = 0.0
    """The thickness of the sheet that every part is cut from; 0 if parts may have any shape."""
    sheet_size: tuple[float, float] = (0.0, 0.0)
    """That sheet's length and width, where the user gives them."""
    group_materials: tuple[tuple[Group, str], ...] = ()
    """The groups of parts that have a material of their own, each with its name."""
    light_material: str = ""
    """A lighter material for the parts of the housing and the carrier that nothing runs on, if
    any."""
    design_wide: Process | None = field(default=None, repr=False)
    """The process of the whole design, if this object describes only one group of parts."""

    def of(self, group: Group | None, working: bool = False) -> Process:
        """Return the material and the process of a group's parts; without a group, the design's.

        A `working` part has lobes, a track or a pin that another part runs on.
        """
        design_wide = self.design_wide or self
        if not (group and (design_wide.group_materials or design_wide.light_material)):
            return design_wide
        if (group, working) not in design_wide._groups:
            design_wide._groups[group, working] = _group_process(design_wide, group, working)
        return design_wide._groups[group, working]

    @cached_property
    def _groups(self) -> dict[tuple[Group, bool], Process]:
        """The cache of `of`, which a layout calls many thousands of times."""
        return {}

    @property
    def hardens(self) -> bool:
        """Whether its working parts are hard enough for needles to run on."""
        return self.material == "steel" and not self.printed

    @property
    def backed_wall(self) -> float:
        """The least wall where steel, such as a bearing's ring, supports it from one side."""
        return min(self.thin_wall, 1.0)

    @property
    def hole_play(self) -> float:
        """The `hole_allowance` for something that must pass freely, even if that allowance is 0."""
        return max(self.hole_allowance, LEAST_PLAY)

    @property
    def seat_play(self) -> float:
        """The `seat_allowance` for something that must slide in, even if that allowance is 0."""
        return max(self.seat_allowance, LEAST_PLAY)

    @property
    def loosest_fit(self) -> float:
        """The largest of the three allowances."""
        return max(self.hole_allowance, self.seat_allowance, self.press_allowance)


def _group_process(design_wide: Process, group: Group, working: bool) -> Process:
    """Return the process of one group of parts.

    A material that the design's process cannot make is machined, with seats at their nominal size.
    Its running clearances stay the design's, since it may run against a printed part.
    """
    may_be_light = group in ("housing", "carrier") and not working
    name = (
        dict(design_wide.group_materials).get(group)
        or (design_wide.light_material if may_be_light else "")
        or design_wide.material
    )
    if name == design_wide.material:
        return design_wide
    own = replace(design_wide, material=name, design_wide=design_wide)
    if design_wide.name in ("exact", *material(name).made_by):
        return own
    shop = process("cnc")
    return replace(own, **{key: getattr(shop, key) for key in _MACHINED_FIELDS})


def process(name: str) -> Process:
    """Return a process with the catalogue's allowances."""
    return Process(name=name, **table("processes")[name])
