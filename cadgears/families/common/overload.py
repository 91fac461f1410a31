"""Findings for a gearbox that is too weak for its duty, with a fix that has been tried."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass, field
from functools import cache, partial
from typing import Generic, TypeVar, get_args

from cadgears.catalog.bearings import Bearing, bearings, moment_bearings
from cadgears.catalog.fasteners import dowel_diameters, screw_sizes
from cadgears.catalog.materials import material
from cadgears.core.findings import Changes, DesignError, Finding, Unfit, above, below
from cadgears.core.intent import Group
from cadgears.design.advice import cure, duty_warning
from cadgears.design.derived import material_of, process_of
from cadgears.design.keys import LOAD_KEYS, ROOM_TEMPERATURE
from cadgears.families.common.gearbox import Gearbox, PinGearbox
from cadgears.hardware.material_checks import STRONG_STEEL
from cadgears.rating.bolts import Bolted
from cadgears.rating.demand import Demand
from cadgears.rating.loading import Model, rated_torque, rounded_down
from cadgears.rating.service import outside_of
from cadgears.rating.strength import Life
from cadgears.rating.structure import MAIN, Outside
from cadgears.rating.study import Study
from cadgears.stages.pin.crank_loads import top_speed
from cadgears.stages.pin.stage import EccentricShaft

G = TypeVar("G", bound=Gearbox)
P = TypeVar("P", bound=PinGearbox)

_FULL = 0.99
"""Of a part's limit. A rating is rounded down, so a drive any nearer may count as overloaded."""
_ROUNDS = 4
_OUTSIDE_KEYS = {
    "tilting_moment": Outside(1000.0),
    "radial_load": Outside(radial=1.0),
    "axial_load": Outside(axial=1.0),
}
"""One unit of each load from outside."""


def judge_duty(
    design: P,
    model_of: Callable[[P], Model],
    crank: EccentricShaft,
    remedies: Sequence[Changes] = (),
) -> Iterator[Finding]:
    """Judge a pin gearbox. Its own `remedies` join those that help any such drive."""

    def sturdier(part: str, more: float) -> Iterator[Changes]:
        yield from remedies
        if getattr(design, "pin_style", "") == "dowel" and not material_of(design, "discs").metal:
            # Pins as soft as the lobes spread the load, and carry about twice as much.
            yield {"pin_style": "integral"}
        if part not in (*carried, MAIN) and more < 2.5:
            yield from ({"thickness": math.ceil(design.thickness * more * k)} for k in (1.15, 1.5))

    carried = {"disc_bearing": crank.bearing, "input_bearing": crank.shaft_bearing}
    scaled = partial(_scaled, design)
    return judge_loading(design, model_of, top_speed(crank), carried, sturdier, scaled)


def judge_loading(
    design: G,
    model_of: Callable[[G], Model],
    fastest: float,
    carried: Mapping[str, Bearing],
    sturdier: Callable[[str, float], Iterable[Changes]],
    scaled: Callable[[float], Changes],
) -> Iterator[Finding]:
    """Yield a warning for too much speed, and one for each of the duty's loads that is not borne.

    One search for a fix serves them all. It is told of what may let a part carry so many times
    more (`sturdier`), and of stronger bearings than those `carried` under their keys. At last the
    drive is `scaled`.
    """
    if (speed := design.duty.speed) and speed > fastest:
        message = f"At {speed:g} rpm the shaft's bearings turn too fast for grease."
        yield duty_warning(design, "TOO_FAST", "speed", below(fastest), message, dict)
    if any(getattr(design.duty, key) for key in LOAD_KEYS):
        search = _Strengthening(design, model_of, carried, sturdier, scaled)
        study, fix = search.study(design), cache(search.smallest)
        for judge in (_steady, _peak, _outside):
            yield from judge(study, fix)


def _steady(study: Study, fix: Callable[[], Changes]) -> Iterator[Finding]:
    design, torque = study.design, study.design.duty.torque
    if not torque or study.duty.worst.share <= _FULL:
        return
    if torque <= (rated := rated_torque(study.rated)):
        return
    duty, hours = study.duty, study.duty.service.hours
    ratings = (
        f"The drive is rated for {rated:g} N m over {hours:g} hours, and "
        f"{rated_torque(study.momentary):g} for a moment."
    )
    others = max(demand.share for demand in duty.demands if not demand.wears_out)
    if design.duty.speed and duty.worst.wears_out and others <= _FULL:
        part, slower = duty.shortest_lived.part, below(duty.speed * _FULL**4 * duty.life / hours)
        message = f"At this duty {part} has a rating life of only {duty.life:.3g} hours. {ratings}"
        yield duty_warning(design, "SHORT_LIFE", "speed", slower, message, fix)
    else:
        life = study.rated.service  # at the heat of an overload, no limit would mean much
        message = f"{duty.lasting(life).worst.in_words(torque, _for_life(life))} {ratings}"
        yield duty_warning(design, "OVERLOAD", "torque", rated, message, fix)


def _for_life(life: Life) -> str:
    """Say what a limit holds for. Only plastics are rated at their running temperature."""
    warm = f" at {life.temperature:.0f} C" if life.temperature > ROOM_TEMPERATURE + 5 else ""
    return f"for {life.hours:g} hours{warm}"


def _peak(study: Study, fix: Callable[[], Changes]) -> Iterator[Finding]:
    peak = study.peak
    if peak and peak.worst.share > _FULL and peak.torque > (most := rated_torque(study.momentary)):
        message = (
            f"{peak.worst.in_words(peak.torque, 'for a moment')} "
            f"The drive bears a peak of {most:g} N m."
        )
        yield duty_warning(study.design, "PEAK_OVERLOAD", "peak_torque", most, message, fix)


def _outside(study: Study, fix: Callable[[], Changes]) -> Iterator[Finding]:
    """Blame the load that has to give up least. If no one will do, all of them have to."""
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
    message = f"Under the loads from outside, {worst.clause(_for_life(study.beside.service))}."
    yield duty_warning(design, "OUTSIDE_OVERLOAD", key, less.pop(key), message, fix, **less)


@dataclass
class _Strengthening(Generic[G]):
    """The search for a drive that carries the whole of its duty."""

    design: G
    model_of: Callable[[G], Model]
    carried: Mapping[str, Bearing]
    sturdier: Callable[[str, float], Iterable[Changes]]
    scaled: Callable[[float], Changes]
    _helpful: Changes = field(default_factory=dict)
    _studies: dict[G, Study] = field(default_factory=dict)

    def smallest(self) -> Changes:
        remedies = self._remedies(*self._weakest(self.design))
        larger, together = self._enlargements(), self._combinations()
        return cure(
            self.design, "OVERLOAD", remedies, larger, together=together, excess=self._excess
        )

    def study(self, trial: G) -> Study:
        if trial not in self._studies:
            self._studies[trial] = Study.of(trial, self.model_of(trial))
        return self._studies[trial]

    def _worst(self, trial: G) -> Demand:
        study = self.study(trial)
        steady = study.duty.demands if trial.duty.torque else []
        if steady and study.duty.worst.share > 1:
            return study.duty.worst
        peak = study.peak.demands if study.peak else []
        return max((*steady, *peak, *study.outside), key=lambda demand: demand.share)

    def _excess(self, trial: G) -> float:
        return self._worst(trial).share / _FULL

    def _weakest(self, trial: G) -> tuple[Demand, float]:
        """Return what fails first, and how many times more the drive has to carry."""
        study, duty = self.study(trial), trial.duty
        more = [demand.share for demand in study.outside]
        more += [duty.torque / rated_torque(study.rated)] if duty.torque else []
        more += [duty.peak_torque / rated_torque(study.momentary)] if duty.peak_torque else []
        return self._worst(trial), max(more)

    def _remedies(self, worst: Demand, more: float) -> list[Changes]:
        part, support = worst.part, self.study(self.design).beside.support
        bearing, screws = self.carried.get(part), list[Changes]()
        if support and part == MAIN:
            bearing = support.structure.bearing
        elif support and worst.where == "screws":
            screws += _larger_screws("flange_screw", support.structure.flange)
        elif support and worst.where == "housing screws":
            screws += _larger_screws("screw", support.structure.housing)
        stronger = _stronger(self.design, part, bearing, more) if bearing else ()
        return [*self.sturdier(part, more), *stronger, *screws, *_stronger_materials(self.design)]

    def _combinations(self) -> Iterator[Changes]:
        """Keep the option that helps most, and go on to the part that is then the weakest."""
        best, sizes = self.design, set(self.design._leeway().sizes)
        for _ in range(_ROUNDS):
            kept, before = self._helpful, self._excess(best)
            for remedy in filter(sizes.isdisjoint, self._remedies(*self._weakest(best))):
                yield kept | remedy
                with suppress(Unfit, DesignError):
                    trial = self.design.replace(**kept | remedy)
                    if self._excess(trial) < min(self._excess(best), 0.95 * before):
                        self._helpful, best = kept | remedy, trial
            if self._helpful is kept:
                return

    def _enlargements(self) -> Iterator[Changes]:
        """Make the drive thicker, and then larger, with the options that were found to help."""
        design, helpful = self.design, self._helpful
        worst, more = self._weakest(design.replace(**helpful))
        yield from (helpful | remedy for remedy in self._remedies(worst, more))
        options = {key: value for key, value in helpful.items() if key not in design._choices}
        for step in (0.85, 1.05, 1.2, 1.45, 1.8, 2.4):
            if (factor := more ** (1 / 3) * step) > 1:
                yield design._freed() | options | self.scaled(factor)


def _larger_screws(key: str, now: Bolted) -> list[Changes]:
    larger = [
        name for name, size in screw_sizes().items() if size.diameter > now.thread.size.diameter
    ]
    return [{key: name} for name in larger[:2]]


def _stronger_materials(design: Gearbox) -> Iterator[Changes]:
    """Yield a stronger material for each group that is weaker than the design's own."""
    made = process_of(design)
    name = STRONG_STEEL if made.material == "steel" else made.material
    for group in get_args(Group):
        if material(made.of(group).material).strength < material(name).strength:
            yield {f"materials.{group}": name}


def _stronger(design: Gearbox, part: str, now: Bearing, more: float) -> Iterator[Changes]:
    """Yield the smallest few like bearings that carry so many times `more`."""
    needles = part == "disc_bearing" and material_of(design, "shaft") == material("steel")
    able = [
        bearing
        for bearing in (moment_bearings() if now.takes_moments else bearings().values())
        if (needles or not bearing.needle)
        and 0.75 * now.bore <= bearing.bore <= 1.35 * now.bore
        and max(
            bearing.dynamic_rating / now.dynamic_rating, bearing.static_rating / now.static_rating
        )
        > more
    ]
    able.sort(key=lambda bearing: (bearing.bore != now.bore, bearing.diameter))
    yield from ({part: bearing.name} for bearing in able[:3])


def _scaled(design: PinGearbox, factor: float) -> Changes:
    """Enlarge the whole drive, on stock pins if there are any near."""
    pin = design.pin_diameter * factor
    stock = [size for size in dowel_diameters() if 0.75 * pin <= size <= pin]
    return {
        "pin_circle_diameter": above(design.pin_circle_diameter * factor),
        "pin_diameter": stock[-1] if stock else below(pin),
        "eccentricity": below(design.eccentricity * factor),
        "thickness": math.ceil(design.thickness * factor),
    }
