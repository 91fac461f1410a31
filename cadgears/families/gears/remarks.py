"""The warnings and notes about a pair that can be built."""

from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from cadgears.catalog.fasteners import dowel_diameters
from cadgears.core.findings import Changes, Finding, above, below
from cadgears.core.words import a_size
from cadgears.design.advice import remark, warning
from cadgears.design.base import Design
from cadgears.design.cutters import cutter_of, smaller_cutter
from cadgears.design.derived import material_of
from cadgears.families.gears.fixes import HEIGHTS, ROLLING, SAFE_PAIR, given
from cadgears.families.gears.hubs import LEAST_WALL, SHAFTS, Hub
from cadgears.families.gears.layout import Layout
from cadgears.families.gears.loads import demands
from cadgears.families.gears.rims import least_width
from cadgears.families.gears.spec import HubSpec, PairSpec
from cadgears.geometry.lantern import LanternPinion
from cadgears.geometry.teeth import Teeth
from cadgears.rating.demand import Demand
from cadgears.stages.teeth.clock import action_of
from cadgears.stages.teeth.pair import Pair
from cadgears.stages.teeth.strength import judge_teeth

D = TypeVar("D", bound=Design)

_STEADY_RIPPLE = 0.15
"""The largest speed ripple of a clock pinion, as a share, that brings no warning. A judgement."""
_ROUNDING = 0.05
"""mm; by how much a wall may fall short, since a hub's diameter is rounded."""
_PINION_TEETH = (8, 10, 12, 16, 24)
"""The pinion's tooth counts that a fix for an uneven drive tries, in order."""
_MODULE_FACTORS = (1.2, 1.5, 2, 3, 5)
"""The factors by which a fix for a thin wall enlarges the module, in the order tried."""
_COARSER = tuple(1.5**step for step in range(1, 10))
"""The factors by which a fix for too fine teeth enlarges the module, in the order tried."""
_THINNEST_STOCK_PIN = 0.6
"""The thinnest stock dowel that a fix offers, as a share of the pin's diameter. A judgement."""


class Remarks(Generic[D]):
    """The warnings and notes about a pair, as an iterable.

    `layout_of` lays out a changed design, so that each fix can be tried.
    """

    def __init__(self, design: D, spec: PairSpec, layout_of: Callable[[D], Layout]) -> None:
        self.design, self.spec, self.layout_of = design, spec, layout_of
        self.layout = layout_of(design)

    def __iter__(self) -> Iterator[Finding]:
        yield from judge_teeth(self.design, self._demands, self._scaled)
        yield from self._uneven_drive()
        yield from self._thin_walls()
        yield from self._screws_left_out()
        yield from self._fine_detail()
        yield from self._of_the_kind()

    def _warning(self, code: str, message: str, changes: Changes, usual_key: str) -> Finding:
        """Return a warning, which names the last key that its fix changes."""
        key = [usual_key, *changes][-1]
        return remark(self.design, "warning", code, key, changes.get(key), message, changes)

    def _left_out(self, *keys: str) -> Changes:
        """Return the changes that remove these keys, where the design gives them."""
        return dict.fromkeys(given(self.design, keys))

    def _demands(self, design: D) -> list[Demand]:
        return demands(self.layout_of(design), material_of(design), design.duty.torque)

    def _scaled(self, factor: float) -> Changes:
        """Return the changes that make the teeth larger and wider by a factor."""
        return self._left_out("addendum", "dedendum", *ROLLING, "pin_diameter", "rim") | {
            "module": above(self.spec.teeth.module * factor),
            "thickness": above(self.spec.thickness * factor),
        }

    def _uneven_drive(self) -> Iterator[Finding]:
        pair, teeth = self.layout.driving, self.spec.teeth
        if pair.is_clock and _is_uneven(pair):
            code = "UNEVEN_DRIVE"
            message = f"The pinion's speed is off by up to {action_of(pair).speed_ripple:.0%}."
        elif _is_uneven(pair):
            code = "LOW_CONTACT_RATIO"
            message = (
                f"The contact ratio is {pair.contact_ratio:.3f}, so the speed wavers each time a "
                "pin is handed on. A clock tolerates that; a drive under load does not."
            )
        else:
            return
        left_out = self._left_out(*HEIGHTS, "pin_diameter")
        counts = [{"pinion_teeth": n} for n in _PINION_TEETH if n > teeth.pinion_teeth]
        fallbacks = [left_out | more for more in counts]
        fallbacks.append(left_out | SAFE_PAIR)
        key = "addendum" if teeth.addendum else "pinion_teeth"
        yield warning(self.design, code, key, message, *counts, fallbacks=fallbacks.copy)

    def _thin_walls(self) -> Iterator[Finding]:
        layout, wall = self.layout, self.layout.process.wall
        if layout.rim and layout.rim.width < wall:
            message = (
                f"The rim leaves {layout.rim.width:g} mm behind the roots, "
                f"and the least wall is {wall:g} mm."
            )
            yield self._warning("THIN_WALLS", message, {"rim": wall}, "rim")
        yield from self._thin_hub(self.spec.pinion_hub, lambda layout: layout.pinion_hub)
        yield from self._thin_hub(self.spec.wheel_hub, lambda layout: layout.wheel_hub)

    def _thin_hub(self, asked: HubSpec, hub_in: Callable[[Layout], Hub]) -> Iterator[Finding]:
        """Yield a warning if a gear's wall round its bore is too thin.

        `hub_in` picks that gear's hub from a layout.
        """

        def excess(design: D) -> float:
            layout = self.layout_of(design)
            return (layout.process.wall - _ROUNDING) / hub_in(layout).wall

        if excess(self.design) <= 1:
            return
        hub, wall = hub_in(self.layout), self.layout.process.wall
        key = f"{asked.gear}_bore"
        wider = {f"{asked.gear}_hub_diameter": above(2 * (hub.reach + wall))}
        thinner = {"wall": max(below(hub.wall), LEAST_WALL)}
        bores = [{key: size} for size in (*reversed(SHAFTS), 0) if size < hub.shaft]
        larger = [{"module": above(self.spec.teeth.module * f)} for f in _MODULE_FACTORS]
        # Sizes that the design leaves out are changed first.
        open_sizes: list[Changes] = [wider] if hub.length else []
        open_sizes += bores[:-1] if asked.bore is None else []
        message = (
            f"The {asked.gear} has {hub.wall:.2f} mm round its bore, "
            f"and the least wall is {wall:g} mm."
        )
        yield warning(
            self.design,
            "THIN_WALLS",
            key,
            message,
            *open_sizes,
            fallbacks=lambda: [*larger, *bores, thinner],
            excess=excess,
            thin_walls=self.design.wall is None and not open_sizes,
        )

    def _screws_left_out(self) -> Iterator[Finding]:
        """Yield a warning for each set screw or mounting screw that is named but gets no hole."""
        spec, layout, rim = self.spec, self.layout, self.layout.rim
        hubs = (spec.pinion_hub, layout.pinion_hub), (spec.wheel_hub, layout.wheel_hub)
        has_screw = any(hub.screw for _, hub in hubs)
        for asked, hub in hubs:
            if has_screw and hub.length and not (hub.screw or asked.length or asked.diameter):
                message = f"The {asked.gear} has no bore, so it gets a hub but no set screw."
                changes: Changes = {f"{asked.gear}_hub_length": 0}
                yield remark(
                    self.design, "warning", "UNUSED_KEY", "set_screw", None, message, changes
                )
        if rim and spec.rim.screw and spec.rim.holes is None and not rim.holes:
            least = least_width(rim.screw, layout.process)
            message = f"The rim has no room for {rim.screw.name} holes, so it has none."
            changes = {"rim": above(least)} if rim.width < least else {"mounting_screw": None}
            yield self._warning("NO_MOUNTING_HOLES", message, changes, "rim")

    def _fine_detail(self) -> Iterator[Finding]:
        """Yield warnings for teeth too thin for the process, and roots too narrow for a cutter."""
        pair, process, cutter = self.layout.driving, self.layout.process, cutter_of(self.design)
        if not pair.has_teeth:
            return
        if process.name != "exact" and (tooth := _thinnest_tooth(pair)) < process.thin_wall:
            message = f"Teeth or pins {tooth:.2f} mm thick are too fine for this process."
            yield self._too_fine("FINE_TEETH", message)
        if (space := _widest_cutter(pair)) < cutter:
            message = f"The roots are too narrow for {a_size(cutter)} cutter."
            if self.design.cutter_diameter:
                yield self._warning("CUTTER_TOO_WIDE", message, smaller_cutter(space), "module")
            else:
                yield self._too_fine("CUTTER_TOO_WIDE", message)

    def _too_fine(self, code: str, message: str) -> Finding:
        left_out = self._left_out(*HEIGHTS, *ROLLING, "pin_diameter")
        if self.spec.teeth.roots.radius:
            left_out |= {"root_radius": None, "roots": "filleted"}
        modules = (above(self.spec.teeth.module * factor) for factor in _COARSER)
        fallbacks = [left_out | {"module": module} for module in modules]
        fallbacks.append({"process": "exact"})
        return warning(self.design, code, "module", message, fallbacks=fallbacks.copy)

    def _of_the_kind(self) -> Iterator[Finding]:
        """Yield the remarks that only whole arches or lanterns can have."""
        design, layout, pinion = self.design, self.layout, self.layout.pair.pinion
        if isinstance(pinion, Teeth) and not (pinion.inside and pinion.outside):
            if self.spec.teeth.cusp_radius == 0 and layout.process.name != "exact":
                message = "The cusps have no thickness, and cannot be made."
                yield self._warning("SHARP_CUSPS", message, {"cusp_radius": None}, "cusp_radius")
        elif layout.shrouds and (pin := layout.shrouds.dowel) and not pin.standard:
            message = "No stock dowel has this size, so the pins must be cut from rod."
            sizes = (
                d
                for d in reversed(dowel_diameters())
                if _THINNEST_STOCK_PIN <= d / pin.diameter < 1
            )
            yield warning(
                design,
                "NO_STOCK_DOWEL",
                "pin_diameter",
                message,
                *({"pin_diameter": size} for size in sizes),
                severity="info",
                fallbacks=lambda: [{"pin_style": "integral"}],
                guess=False,
            )
        if layout.timing and not layout.casing:
            yield Finding(
                code="TIMING_GEARS",
                severity="info",
                field="kind",
                value=self.spec.teeth.kind,
                message="Whole arches side by side drive for only part of a turn, "
                "so timing gears are added.",
                fix="Mount both on each shaft.",
            )


def _is_uneven(pair: Pair) -> bool:
    if pair.is_clock:
        return action_of(pair).speed_ripple > _STEADY_RIPPLE
    return pair.contact_ratio is not None and pair.contact_ratio < 1


def _thinnest_tooth(pair: Pair) -> float:
    """Return the thickness of the thinner tooth or pin, along its pitch circle."""
    pinion = pair.pinion
    own = 2 * pinion.radius if isinstance(pinion, LanternPinion) else pinion.tooth_thickness
    return min(own, pair.wheel.tooth_thickness)


def _widest_cutter(pair: Pair) -> float:
    """Return the diameter of the largest cutter that reaches the bottom of every tooth space."""
    if isinstance(pair.pinion, LanternPinion):
        return pair.wheel.pitch - pair.wheel.tooth_thickness
    return min(gear.widest_cutter for gear in (pair.pinion, pair.wheel))
