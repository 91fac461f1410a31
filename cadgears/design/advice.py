"""Turns a fault into a finding whose fix has been tried, and is the smallest that was found."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, ClassVar, TypeVar

from cadgears.catalog.processes import process
from cadgears.core.findings import (
    Changes,
    DesignError,
    Finding,
    PendingFinding,
    Severity,
    Unfit,
    above,
    below,
    setting,
)
from cadgears.design.base import Design
from cadgears.design.derived import faults_of, needs_another_process
from cadgears.design.dials import dials_of
from cadgears.design.keys import LOAD_KEYS
from cadgears.design.leeway import Dial, Leeway
from cadgears.design.search import Failure, FixSearch
from cadgears.design.tables import value_of

D = TypeVar("D", bound=Design)


class LaidOut(Design):
    """The base of the families that find their faults by trying to size their parts."""

    _choices: ClassVar[tuple[str, ...]]
    """The keys that the layout works out when they are left out."""

    @abstractmethod
    def _layout(self) -> object:
        """Size every part, or raise `Unfit`."""

    @abstractmethod
    def _remarks(self) -> Iterable[Finding]:
        """Return the warnings and notes about a design that can be laid out."""

    @abstractmethod
    def _candidate_fixes(self) -> Iterator[Changes]:
        """Yield ever larger changes that give the layout room, for when no single key does."""

    def _leeway(self) -> Leeway:
        return replace(super()._leeway(), choices=self._choices)

    def _freed(self) -> Changes:
        """Return the changes that remove each of the `_choices` that the user has given."""
        return {key: None for key in self._choices if getattr(self, key) is not None}

    def _findings(self) -> Iterable[Finding]:
        try:
            self._layout()
        except Unfit as unfit:
            return [error(self, unfit, type(self)._layout, self._candidate_fixes)]
        return self._remarks()

    def _works(self) -> bool:
        if needs_another_process(self):
            return False
        try:
            self._layout()
        except Unfit:
            return False
        return True


def error(
    design: D,
    unfit: Unfit,
    lay_out: Callable[[D], object],
    fallbacks: Callable[[], Iterable[Changes]] = tuple,
) -> Finding:
    """Return the finding for an `Unfit`. Its fix is searched for, by `advise`, when it is shown."""
    found = remark(design, "error", unfit.code, unfit.field, unfit.limit, unfit.message, {})
    return PendingFinding.of(found, lambda: advise(design, unfit, lay_out, fallbacks()))


def advise(
    design: D, unfit: Unfit, lay_out: Callable[[D], object], fallbacks: Iterable[Changes] = ()
) -> Finding:
    """Return the finding for an `Unfit`, with the smallest change for which `lay_out` succeeds.

    If no change cures every fault, it offers one that at least gets past this fault.
    """
    leeway = design._leeway()

    def failure(fault: Unfit) -> Failure:
        progress = (fault.code, fault.field) != (unfit.code, unfit.field)
        return Failure(
            (fault.code, fault.field),
            remedies=fault.remedies,
            progress=progress,
            wording=fault.message,
        )

    def warnings(changes: Changes) -> list[Finding]:
        return [
            found for found in _faults_without_load(design, changes) if found.severity == "warning"
        ]

    def judge(changes: Changes) -> Failure | None:
        """Return why these changes fail, or None if the design can then be laid out."""
        try:
            lay_out(design.replace(**changes))
        except Unfit as again:
            return failure(again)
        except DesignError:
            return Failure("BAD_VALUE")
        # An option that brings a warning about itself is only a last resort.
        chosen = changes.keys() & leeway.options
        if chosen and any(found.field in chosen for found in warnings(changes)):
            return Failure("POOR_OPTION", progress=True)
        return None

    # A fault that asks for no guesses still gets them if none of its own remedies helps.
    for guess in (True,) if unfit.guess else (False, True):
        dials = dials_of(design, unfit.remedies, thin_walls=True, guess=guess)
        dials[unfit.field] = replace(dials[unfit.field], blamed=True)
        remedies = (*unfit.remedies, *_just_inside(dials[unfit.field], unfit.limit))
        first = failure(unfit)._replace(remedies=remedies)
        search = FixSearch(dials, judge, first, sparing=leeway.sparing)
        changes = search.smallest(fallbacks if guess else ())
        if changes or not unfit.remedies:
            break
    if changes and not judge(changes):
        changes = search.with_margin(changes, lambda c: {found.code for found in warnings(c)})
    field, limit = unfit.field, unfit.limit
    # If the key at fault was left out, report the finding at the key that the fix changes.
    if changes and value_of(design, field) is None and (limit is None or field not in changes):
        field = next(iter(changes))
        limit = changes[field]
    return remark(design, "error", unfit.code, field, limit, unfit.message, changes)


def _just_inside(dial: Dial, limit: float | None) -> Iterator[Changes]:
    """Yield the value just on the good side of a limit, which is often the smallest fix."""
    if limit and limit > 0 and dial.free and dial.is_number(limit) and not dial.stock:
        yield {dial.key: below(limit) if limit <= dial.value else above(limit)}


def _faults_without_load(design: Design, changes: Changes) -> Sequence[Finding]:
    """Return the changed design's findings with no load on it, since rating a load is slow."""
    unloaded = design.duty.model_dump(exclude_unset=True, exclude=set(LOAD_KEYS))
    return faults_of(design.replace(**changes | {"duty": unloaded}))


def cure(
    design: D,
    code: str,
    remedies: Sequence[Changes] = (),
    fallbacks: Iterable[Changes] = (),
    *,
    together: Iterable[Changes] = (),
    excess: Callable[[D], float] | None = None,
    thin_walls: bool = False,
    guess: bool = True,
) -> Changes:
    """Return the smallest change that rids a working design of the warning or note `code`.

    If possible, the change brings no new warning. `excess` measures a fault such as a stress: it is
    over 1 until the fault is cured, and may raise `Unfit`. Walls go below the process's own only
    with `thin_walls`. Without `guess`, only keys that the remedies and fallbacks name are tried.
    """
    known = {found.code for found in _faults_without_load(design, {})}

    def judge(changes: Changes) -> Failure | None:
        """Return why these changes fail, or None if they cure `code` and bring no new fault."""
        try:
            trial = design.replace(**changes)
            if excess and (left := excess(trial)) > 1:
                return Failure(code, excess=left)
        except Unfit as unfit:
            return Failure(unfit.code)
        except DesignError:
            return Failure("BAD_VALUE")
        faults = _faults_without_load(design, changes)
        if faults and faults[0].severity == "error":
            return Failure(faults[0].code)
        if not excess and any(found.code == code for found in faults):
            return Failure(code)
        new = [found for found in faults if found.severity != "info" and found.code not in known]
        return Failure(new[0].code, progress=True) if new else None

    dials = dials_of(design, remedies, thin_walls=thin_walls, guess=guess)
    first = Failure(code, remedies, excess=excess(design) if excess else None)
    return FixSearch(dials, judge, first).smallest(fallbacks, together)


def warning(
    design: D,
    code: str,
    field: str,
    message: str,
    *remedies: Changes,
    severity: Severity = "warning",
    limit: Any = None,
    fallbacks: Callable[[], Iterable[Changes]] = tuple,
    excess: Callable[[D], float] | None = None,
    thin_walls: bool = False,
    guess: bool = True,
) -> Finding:
    """Return a warning or note whose fix is searched for, with `remedies` as hints; see `cure`.

    If `field` was left out, the finding shows at the key that the fix changes. A note about
    something that no change can alter is dropped.
    """

    def with_fix() -> Finding | None:
        changes = cure(
            design, code, remedies, fallbacks(), excess=excess, thin_walls=thin_walls, guess=guess
        )
        if severity == "info" and not changes:
            return None
        if changes and value_of(design, field) is None and field not in changes:
            key = next(iter(changes))
            return remark(design, severity, code, key, changes[key], message, changes)
        return remark(design, severity, code, field, limit, message, changes)

    return PendingFinding.of(remark(design, severity, code, field, limit, message, {}), with_fix)


def remark(
    design: Design,
    severity: Severity,
    code: str,
    field: str,
    limit: Any,
    message: str,
    changes: Changes,
) -> Finding:
    """Return a finding whose fix is already known."""
    return Finding(
        code=code,
        severity=severity,
        field=field,
        value=value_of(design, field),
        limit=round(limit, 4) if isinstance(limit, float) else limit,
        message=message,
        fix=f"{setting(changes)}.{_caution(design, changes)}" if changes else f"Change {field}.",
        changes=changes,
    )


def _caution(design: Design, changes: Changes) -> str:
    """Return a sentence of caution if a fix makes the walls thinner than the process likes."""
    least = process(design.process).thin_wall
    if design.process == "exact" or (changes.get("wall") or least) >= least:
        return ""
    return f" Walls under {least:g} mm are delicate in {design.process}."


def duty_warning(
    design: Design,
    code: str,
    key: str,
    limit: float,
    message: str,
    fix: Callable[[], Changes],
    **others: float,
) -> Finding:
    """Return a warning that the duty's `key` is over `limit`.

    `fix` searches for a change of the design that carries the load. Lowering the load is always
    offered too; that may also need some `others` of the duty's keys lowered.
    """
    less = {key: limit} | others

    def worded(changes: Changes) -> Finding:
        lighter = f"lower {' and '.join(f'{name} to {most:g}' for name, most in less.items())}."
        return Finding(
            code=code,
            severity="warning",
            field=f"duty.{key}",
            value=getattr(design.duty, key),
            limit=limit,
            message=message,
            fix=f"{setting(changes)}; or {lighter}" if changes else lighter.capitalize(),
            changes=changes or {"duty": design.duty.model_dump(exclude_none=True) | less},
        )

    return PendingFinding.of(worded({}), lambda: worded(fix()))
