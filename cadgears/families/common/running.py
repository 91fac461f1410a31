"""Findings for a gearbox that runs too hot, binds when warm or cold, or does not suit its motor."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, get_args

from cadgears.catalog.materials import MaterialName, material
from cadgears.catalog.thermal import thermal
from cadgears.core.findings import Changes, DesignError, Finding, above, below, setting
from cadgears.core.intent import Group
from cadgears.design.base import Design
from cadgears.design.derived import faults_of, process_of
from cadgears.design.tables import value_of
from cadgears.rating.actuator import GREASE, Actuator
from cadgears.rating.loading import rated_torque
from cadgears.rating.running import HOTTEST, Temperatures

ActuatorOf = Callable[[Design], Actuator]
_TRIALS = 3
"""How many materials a fix tries."""
_LEAST_RISE = 10.0
"""K; how far under the temperature limit a fix sets the ambient temperature."""
_SPARE = 0.99
"""A fix keeps to this share of a limit, so that rounding cannot bring the finding back."""
_LEAST_MOTOR = 1e-4
"""N m; the least that `motor.peak_torque` takes."""
_WIDER = (1.1, 1.4, 1.7)
"""The clearances that a fix tries, over the one that would just not close."""


def running_findings(design: Design, actuator_of: ActuatorOf, peak_known: bool) -> list[Finding]:
    """Return the findings about a gearbox's motor and its heat.

    `peak_known` is false where the motor's torque is only what is usual for its size.
    """
    actuator = actuator_of(design)
    found = list(_too_hot(actuator, actuator_of))
    # What a softened plastic bears, and how far an overheated drive grows, mean little.
    if not found:
        found += [*_binding(actuator, actuator_of), *_stall(actuator, peak_known)]
    elif actuator.heat_limit[1] == GREASE:
        found += _stall(actuator, peak_known)
    return [*found, *_weak_motor(actuator)] if peak_known else found


def _warning(
    actuator: Actuator,
    code: str,
    field: str,
    limit: float,
    message: str,
    fix: str,
    changes: Changes,
) -> Finding:
    return Finding(
        code=code,
        severity="warning",
        field=field,
        value=value_of(actuator.design, field),
        limit=limit,
        message=message,
        fix=fix,
        changes=changes,
    )


def _trial(design: Design, changes: Changes) -> Design | None:
    """Return the changed design, unless that has an error or a warning that this one lacks."""
    try:
        trial = design.replace(**changes)
    except DesignError:
        return None
    known = {found.code for found in faults_of(design)}
    sound = all(found.severity == "info" or found.code in known for found in faults_of(trial))
    return trial if sound else None


def _too_hot(actuator: Actuator, actuator_of: ActuatorOf) -> Iterator[Finding]:
    """Yield a finding if the gearbox runs too hot.

    A drive that friction locks has no running temperature; its analysis says so.
    """
    limit, name = actuator.heat_limit
    reached, duty = actuator.given_warmth.inside, actuator.design.duty
    if reached <= limit or (duty.speed and not actuator.given_loading.efficiency):
        return
    harm = f"Grease ages quickly above {limit:g}."
    if name != GREASE:
        title, softens = material(name).title, thermal(name).softens
        harm = f"Keep {title} under {limit:g}; it softens at {softens:g}."
    # One fix eases the duty: cooler air if need be, and then a shorter duty cycle.
    easier_duty: Changes = {}
    cooler = actuator
    if actuator.air >= limit:
        state = f"The air is at {actuator.air:g}"
        easier_duty["duty.ambient_temperature"] = limit - _LEAST_RISE
        cooler = actuator_of(actuator.design.replace(**easier_duty))
    else:
        degrees = f"over {HOTTEST:g}" if reached > HOTTEST - 1 else f"{reached:.0f}"
        state = f"At {duty.speed:g} rpm it warms to {degrees}"
    if cooler.given_warmth.inside > limit:
        share = cooler.machine.longest_share(cooler.given_loading, cooler.air, limit)
        easier_duty["duty.duty_cycle"] = below(_SPARE * share)
    fix = setting(easier_duty) + (", so that it rests" if "duty.duty_cycle" in easier_duty else "")
    # A plastic that stands the heat is the better fix, where there is one.
    if plastic := _heat_resistant_plastic(actuator, actuator_of) if name != GREASE else {}:
        fix = f"{setting(plastic)}; or {fix[0].lower()}{fix[1:]}"
    field, most = next(iter(easier_duty.items()))
    message = f"{state} degrees C. {harm}"
    yield _warning(actuator, "TOO_HOT", field, most, message, f"{fix}.", plastic or easier_duty)


def _heat_resistant_plastic(actuator: Actuator, actuator_of: ActuatorOf) -> Changes:
    """Return changes that replace the overheated plastics by one that stands the heat.

    The new plastic is made by the same process. The result is empty if none is found.
    """
    design, reached = actuator.design, actuator.given_warmth.inside
    made = process_of(design)
    keys = {"duty.material": made.material}
    keys |= {
        f"materials.{g}": name
        for g in get_args(Group)
        if (name := dict(made.group_materials).get(g))
    }
    soft = [key for key, name in keys.items() if thermal(name).warn_above < reached]
    suitable = [
        name
        for name in get_args(MaterialName)
        if not material(name).metal
        and thermal(name).warn_above > reached
        and all(material(keys[key]).made_by[0] in material(name).made_by for key in soft)
    ]
    suitable.sort(key=lambda name: thermal(name).softens)
    for name in suitable[:_TRIALS]:
        changes: Changes = dict.fromkeys(soft, name)
        if trial := _trial(design, changes):
            other = actuator_of(trial)
            if other.given_warmth.inside <= other.heat_limit[0]:
                return changes
    return {}


class _Closure(NamedTuple):
    """How much of a mesh's gap thermal expansion closes: a `share` of it, or `lost` mm."""

    share: float
    lost: float
    temperature: float


def _tightest(actuator: Actuator) -> _Closure:
    """Return the worst closure of any mesh, at rest or running."""
    closures = []
    for room in actuator.machine.rooms:
        for warmth in (Temperatures(actuator.air, actuator.air), actuator.given_warmth):
            lost = actuator.closure(room, warmth)
            closures.append(_Closure(lost / room.gap, lost, warmth.inside))
    return max(closures)


def _binding(actuator: Actuator, actuator_of: ActuatorOf) -> Iterator[Finding]:
    """Yield a finding if heat closes a mesh's clearance.

    A design drawn with no clearance is not meant to be made as it is, and is not judged.
    """
    design = actuator.design
    if not (clearance := process_of(design).clearance):
        return
    share, lost, temperature = _tightest(actuator)
    if share <= 1:
        return
    message = (
        f"At {temperature:.0f} degrees C the parts of the mesh have grown or shrunk unequally by "
        f"{lost:.2g} mm, which is more than its gap of {lost / share:.2g} mm."
    )
    changes: Changes = {}
    least = above(clearance * share)
    fix = "Make the discs and the ring of like materials, or run it nearer to 20 degrees C."
    for factor in _WIDER:
        wider = {"clearance": above(least * factor)}
        if (trial := _trial(design, wider)) and _tightest(actuator_of(trial)).share <= 1:
            changes, fix = wider, f"{setting(wider)}."
            break
    yield _warning(actuator, "MESH_BINDS", "clearance", least, message, fix, changes)


def _stall(actuator: Actuator, peak_known: bool) -> Iterator[Finding]:
    """Yield a finding if the motor can break the gearbox when the output is blocked."""
    if not actuator.stall:
        return
    most = rated_torque(actuator.study.momentary)
    if actuator.stall.torque <= most:
        return
    safe = actuator.model(_SPARE * most, actuator.speed)
    limit = below(
        safe.torque / abs(actuator.design.ratio) / safe.efficiency + actuator.drag_at_rest
    )
    limit = max(limit, _LEAST_MOTOR)
    motor = "The motor" if peak_known else "A usual motor of this size"
    message = (
        f"{motor} gives {actuator.motor_peak:g} N m, and so {actuator.stall.torque:.3g} N m on "
        f"a blocked output; {actuator.study.momentary.worst.part} gives way at {most:g}."
    )
    fix = f"Limit the motor's current to give {limit:g} N m, and set motor.peak_torque to that."
    changes = {"motor.peak_torque": limit}
    yield _warning(actuator, "STALL", "motor.peak_torque", limit, message, fix, changes)


def _weak_motor(actuator: Actuator) -> Iterator[Finding]:
    """Yield a finding if the motor cannot give the duty's torque cold, when grease drags most."""
    if not (actuator.design.duty.torque and actuator.motor_peak and actuator.study.duty.efficiency):
        return
    if (needed := actuator.input_torque(actuator.study.duty, actuator.air)) > actuator.motor_peak:
        message = (
            f"The duty needs {needed:.3g} N m at the input, and the motor gives "
            f"{actuator.motor_peak:g}."
        )
        changes = {"motor.peak_torque": above(needed)}
        fix = f"Take a motor that gives {above(needed):g} N m, or lower duty.torque."
        yield _warning(
            actuator, "WEAK_MOTOR", "motor.peak_torque", above(needed), message, fix, changes
        )
