"""A build: make the parts, measure them, and only then write their files."""

from __future__ import annotations

import errno
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from cadgears.core.findings import refusal
from cadgears.export.bom import bom
from cadgears.export.folder import mend, publish, require_writable, reserved
from cadgears.export.formats import FORMATS, Format, path_files
from cadgears.export.product import SAVED_HEADER, Product, part_named
from cadgears.export.report import REPORT, as_json, leftovers, report
from cadgears.verify.result import Measurement

if TYPE_CHECKING:
    from cadgears.export.making import Aside

_DESIGN = "design.toml"
_LONGEST_HEADER = 200
"""Bytes; no more of a file's first line is read to see whether a build wrote it."""


def build(
    product: Product,
    folder: Path,
    chosen: Mapping[str, Format],
    parts: Iterable[str] | None = None,
    progress: Callable[[str], None] | None = None,
    name: str = "",
    aside: Aside | None = None,
) -> list[Path]:
    """Write the design's files and return their paths. See `Design.export`.

    With `aside`, another process takes a share of the work.
    """
    progress = progress or (lambda _: None)
    product = replace(product, formats=tuple(chosen))
    mechanism = product.mechanism
    whole = parts is None
    wanted = mechanism.parts if parts is None else [part_named(mechanism, n) for n in _names(parts)]
    if not wanted and not whole:
        fix = f"Choose from {', '.join(part.name for part in mechanism.parts)}."
        raise refusal("UNKNOWN_PART", "parts", [], "No part is named.", fix)
    require_writable(folder)
    mend(folder)
    saves_design = whole and not _holds_users_own(folder / _DESIGN, product)

    from cadgears.export.making import make
    from cadgears.verify.run import require

    finish = make(product, wanted, whole, progress, aside)
    if whole:
        progress("Writing the report")
        from cadgears.export.pages.report import drafted_report

        page = drafted_report(product, name)
    progress("Collecting the files")
    made = finish()
    measurements = made.measurements
    files: dict[str, bytes] = {}

    def keep(results: Iterable[tuple[str, bytes] | Measurement]) -> None:
        """Collect files and measurements. A measurement that is repeated counts once."""
        for result in results:
            if isinstance(result, Measurement):
                measurements.extend({result} - {*measurements})
            elif files.setdefault(*result) is not result[1]:
                raise ValueError(f"two files are named {result[0]}")

    for key in chosen:
        keep(made.written.get(key, ()))
    if whole:
        keep(path_files(product))
    # Nothing is written unless every measurement has passed.
    require(measurements)
    if not whole and not files:
        message = f"These formats have no file for {', '.join(part.name for part in wanted)}."
        fix = "Choose from step, stl and the like, or build the whole design."
        raise refusal("UNKNOWN_PART", "formats", list(chosen), message, fix)
    guided = (part for part in wanted if part.guide)
    keep((f"{part.name}.txt", part.guide.encode()) for part in guided)
    if whole:
        files["report.html"] = page(measurements)
        files["bom.csv"] = bom(mechanism, product.analysis())
        files[_DESIGN] = (
            product.design_text.encode() if saves_design else (folder / _DESIGN).read_bytes()
        )
        described = report(product, measurements, files)
    with reserved(folder):
        if whole:
            described["leftover_files"] = leftovers(folder, files)
            files[REPORT] = as_json(described).encode()
        publish(folder, {k: data for k, data in files.items() if k != _DESIGN or saves_design})
    return [folder / file for file in files]


def formats_named(names: Iterable[str]) -> dict[str, Format]:
    """Return the formats with these names, or raise `DesignError`."""
    given = _names(names)
    fix = f"Choose from {', '.join(FORMATS)}, or all."
    if "all" in given:
        given = [*FORMATS, *(name for name in given if name != "all")]
    if not given:
        raise refusal("UNKNOWN_FORMAT", "formats", [], "No format is named.", fix)
    for name in given:
        if name not in FORMATS:
            raise refusal("UNKNOWN_FORMAT", "formats", name, f"There is no format {name!r}.", fix)
    return {name: FORMATS[name] for name in given}


def _names(given: Iterable[str]) -> list[str]:
    """Return each name once, in lower case. A single string is split at its commas."""
    names = given.split(",") if isinstance(given, str) else map(str, given)
    return list(dict.fromkeys(name.strip().lower() for name in names if name.strip()))


def _holds_users_own(path: Path, product: Product) -> bool:
    """Whether this file is the design's own source, which a build must never replace.

    Raise `FileExistsError` if it holds another design, and no build wrote it.
    """
    if not path.is_file():
        return False
    with path.open("rb") as file:
        if SAVED_HEADER.encode() in file.readline(_LONGEST_HEADER):
            return False
    if product.is_source(path):
        return True
    message = "This holds another design, and no build wrote it; move it or choose another folder"
    raise FileExistsError(errno.EEXIST, message, str(path))
