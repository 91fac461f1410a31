"""The cutter that must reach a design's inside curves, and the warning when it cannot."""

from cadgears.catalog.processes import STOCK_CUTTERS, process
from cadgears.core.findings import Changes, Finding
from cadgears.core.words import a_size
from cadgears.design.advice import remark
from cadgears.design.base import Design
from cadgears.design.derived import process_of


def cutter_of(design: Design) -> float:
    """Return the diameter of the design's own cutter, or else of its process's smallest.

    The profiles of a printed design are cut too, where its discs or its housing are machined.
    """
    made = process_of(design)
    return design.cutter_diameter or max(made.of("discs").cutter, made.of("housing").cutter)


def smaller_cutter(widest: float) -> Changes:
    """Return the change to the largest stock cutter that is no wider than `widest`."""
    return {
        "cutter_diameter": max((size for size in STOCK_CUTTERS if size <= widest), default=None)
    }


def cutter_too_wide(design: Design, tightest: float, subject: str) -> list[Finding]:
    """Warn if the cutter is wider than the `tightest` inside curve of `subject`, as a diameter."""
    cutter = cutter_of(design)
    if tightest >= cutter:
        return []
    message = f"{subject} have inside curves too tight for {a_size(cutter)} cutter."
    if design.cutter_diameter or not process_of(design).cutter:
        key, limit, changes = "cutter_diameter", tightest, smaller_cutter(tightest)
    else:
        finer = "edm" if tightest >= process("edm").cutter else "exact"
        key, limit, changes = "process", None, {"process": finer}
    return [remark(design, "warning", "CUTTER_TOO_WIDE", key, limit, message, changes)]
