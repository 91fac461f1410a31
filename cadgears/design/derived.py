"""What follows from a design: its findings, process, mechanism, analysis and product.

A design is frozen and hashable, so the slow results are cached here by its value. These are
functions and not methods because every public method of `Design` has to stay for ever.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from functools import cache, lru_cache, partial

from cadgears.catalog.materials import Material, material
from cadgears.catalog.processes import Process, process
from cadgears.core.findings import DesignError, Finding, PendingFinding, errors
from cadgears.core.intent import Group
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Part
from cadgears.core.precision import Precision
from cadgears.core.results import Analysis
from cadgears.design.edits import edit_note, edited_names, with_edits
from cadgears.design.filetext import dumps, is_source, own_settings
from cadgears.design.hooks import PROCESS_KEYS, D, DesignHooks, copy_with_edits
from cadgears.design.parameters import blurb, leading_choice, title
from cadgears.design.unused import unused_findings
from cadgears.export.product import Product, Setting, part_named
from cadgears.export.verdict import Verdict, gearbox_verdict


def findings_with_edits(design: DesignHooks) -> list[Finding]:
    """Return the plain design's findings, and whatever the proofs find wrong with its edits."""
    found = copy_with_edits(design, ()).check()
    if errors(found):
        return found
    try:
        mechanism = mechanism_of(design)
        from cadgears.verify.run import faults_of_edits

        faults = list(faults_of_edits(mechanism, design.mesh_tolerance))
    except DesignError as error:
        faults = error.findings
    return [*faults, *found, edit_note(design._edits)]


@lru_cache(maxsize=16)
def findings_with_fixes(design: DesignHooks) -> tuple[Finding, ...]:
    """Return the findings with a fix for each. The search for those can take a while."""
    found = (f.with_fix() if isinstance(f, PendingFinding) else f for f in faults_of(design))
    return tuple(finding for finding in found if finding)


@lru_cache(maxsize=64)
def faults_of(design: DesignHooks) -> tuple[Finding, ...]:
    """Return the findings, errors first, without searching for any fix."""
    if design._edits:
        return faults_of(copy_with_edits(design, ()))
    order = ("error", "warning", "info")
    if needs_another_process(design):
        return (_not_from_sheet(design),)
    found = [*unused_findings(design, design._unused_keys()), *design._findings()]
    return tuple(sorted(found, key=lambda finding: order.index(finding.severity)))


def needs_another_process(design: DesignHooks) -> bool:
    """Whether the process cuts sheet, and this family cannot be built of sheet."""
    return bool(process(design.process).sheet) and not design._made_of_sheet


def _not_from_sheet(design: DesignHooks) -> Finding:
    others = ("cnc", "edm", "fdm", "exact")
    other = next((name for name in others if design.replace(process=name)._works()), others[0])
    return Finding(
        code="NOT_FROM_SHEET",
        severity="error",
        field="process",
        value=design.process,
        message='Only a disc, or a cycloidal drive with enclosure = "plates", is cut from sheet. '
        "Under any other process you can still cut the flat parts from their DXF, with a kerf.",
        fix=f'Set process to "{other}".',
        changes={"process": other},
    )


@lru_cache(maxsize=256)
def process_of(design: DesignHooks) -> Process:
    """Return the design's process, with the design's own overrides."""
    given = {key: value for key in PROCESS_KEYS if (value := getattr(design, key)) is not None}
    base = dataclasses.replace(process(design.process), **given)
    made = dataclasses.replace(
        base,
        material=design.duty.material or base.material,
        thin_wall=min(base.thin_wall, base.wall),
    )
    return design._with_groups(made)


def material_of(design: DesignHooks, group: Group | None = None) -> Material:
    """Return the design's material, or that of a group's working parts."""
    return material(process_of(design).of(group, working=True).material)


def working(design: D) -> D:
    """Return the design, or raise `DesignError` if it cannot work."""
    if not design._works():
        raise DesignError(errors(design.check()))
    return design


@lru_cache(maxsize=16)
def mechanism_of(design: DesignHooks) -> Mechanism:
    """Return the design's parts and motion, or raise `DesignError` if it cannot work."""
    if design._edits:
        return with_edits(mechanism_of(copy_with_edits(design, ())), design._edits)
    mechanism, loosest = working(design)._mechanism(), process_of(design).loosest_fit
    return dataclasses.replace(mechanism, ratio=design.ratio, loosest_fit=loosest)


@lru_cache(maxsize=16)
def analysis_of(design: DesignHooks) -> Analysis:
    """Return the design's loads and ratings, or raise `DesignError` if it cannot work."""
    return working(design)._analysis()


def verdict_of(design: DesignHooks, findings: Iterable[Finding] | None = None) -> Verdict | None:
    """Return the verdict on a gearbox that works, and None for any other design.

    Pass its `findings` if they are at hand, to spare a second `check`.
    """
    capacity = design._capacity() if design._works() else None
    if capacity is None:
        return None
    return gearbox_verdict(capacity, design.check() if findings is None else findings)


def precision_of(design: DesignHooks, drives: int) -> Precision | None:
    """Return the precision of a design that works, or None if its family has no such model."""
    try:
        return design._precision(None, drives)
    except DesignError as error:
        if error.findings[0].code != "NO_PRECISION":
            raise
        return None


def part_of(design: DesignHooks, name: str) -> Part:
    """Return the part or jig of this name, or raise `DesignError`."""
    return part_named(mechanism_of(design), name)


def _edits_comment(design: DesignHooks) -> str:
    names = edited_names(design._edits)
    if not names:
        return ""
    return f"\n# This file gives the plain parts: it cannot hold the edits of {names}.\n"


def product_of(design: DesignHooks) -> Product:
    """Return all that `export` needs, or raise `DesignError` if the design cannot work."""
    family, mechanism = type(design), mechanism_of(design)
    kind = leading_choice(family)
    return Product(
        family=design.family,
        title=title(family),
        blurb=blurb(family),
        kind=Setting(kind.key, getattr(design, kind.key), kind.unit) if kind else None,
        settings=own_settings(design),
        design_text=dumps(design) + _edits_comment(design),
        is_source=partial(is_source, copy_with_edits(design, ())),
        process=process_of(design),
        torque=design.duty.torque,
        speed=design.duty.speed,
        mesh_tolerance=design.mesh_tolerance,
        kerf=design.kerf,
        cutter_diameter=design.cutter_diameter,
        ratio=design.ratio,
        figures=design._figures(),
        mechanism=mechanism,
        findings=design.check,
        analysis=partial(analysis_of, design),
        precision=partial(precision_of, design),
        plots=cache(lambda: list(design._plots())),
        paths=cache(lambda: list(design._paths())),
    )
