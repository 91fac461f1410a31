"""What `check --json` prints and report.json holds."""

import dataclasses
import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from cadgears.core.claims import Step
from cadgears.core.findings import Finding
from cadgears.export.bom import all_part_rows
from cadgears.export.folder import digest
from cadgears.export.instructions import instructions
from cadgears.export.product import Product
from cadgears.verify.result import Measurement

REPORT = "report.json"


def summary(
    family: str, ratio: float, figures: Mapping[str, float], findings: Iterable[Finding]
) -> dict[str, Any]:
    """Return what is known without building anything, even of a design that cannot work."""
    return {
        "family": family,
        "ratio": ratio,
        "figures": dict(figures),
        "findings": [finding.model_dump() for finding in findings],
    }


def report(
    product: Product, measurements: Sequence[Measurement], files: Mapping[str, bytes]
) -> dict[str, Any]:
    """Return the contents of report.json for a build of `files`, without the leftover files."""
    from importlib.metadata import version

    mechanism = product.mechanism
    figures = {key: figure.value for key, figure in product.figures.items()}
    return summary(product.family, product.ratio, figures, product.findings()) | {
        "version": version("cadgears"),
        "analysis": product.analysis().as_dict(),
        "parts": all_part_rows(mechanism, product.analysis()),
        "supplies": [dataclasses.asdict(supply) for supply in mechanism.supplies],
        "paths": [{"name": p.name, "description": p.description} for p in product.paths()],
        "verification": {
            "passed": all(measurement.passed for measurement in measurements),
            "measurements": [dataclasses.asdict(measurement) for measurement in measurements],
        },
        "assembly_steps": [
            {
                "leaves": [leaf.name for leaf in instruction.step.leaves],
                "onto": [leaf.name for leaf in instruction.step.onto],
                "direction": _direction(instruction.step),
                "text": instruction.step.text,
                "parts": [dataclasses.asdict(item) for item in instruction.parts],
                "presses": instruction.presses,
            }
            for instruction in instructions(mechanism)
        ],
        "joints": [
            {
                "kind": joint.kind,
                "leaves": [joint.first.name, joint.second.name],
                "interference": joint.interference,
                "engagement": joint.engagement,
            }
            for joint in mechanism.joints
        ],
        "files": {name: digest(data) for name, data in files.items()},
    }


def _direction(step: Step) -> list[float]:
    """Return the unit vector along which a step's parts move."""
    level = [round(step.across.real, 9) + 0.0, round(step.across.imag, 9) + 0.0, 0]
    return level if step.across else [0, 0, step.direction]


def leftovers(folder: Path, files: Iterable[str]) -> list[str]:
    """Return the files of earlier builds that a build of `files` leaves in the folder."""
    digests, earlier = _listed(folder)
    return sorted({*digests, *earlier} - {*files})


def as_json(data: Any) -> str:
    """Return strict JSON, in which a number that is not finite is null."""
    return json.dumps(_plain(data), indent=2, allow_nan=False, default=str) + "\n"


def strays(folder: Path) -> list[str]:
    """Return the files that the folder's report lists as left over, or that have changed since."""
    digests, earlier = _listed(folder)
    changed = (name for name in digests if digest((folder / name).read_bytes()) != digests[name])
    return sorted({*earlier, *changed})


def _listed(folder: Path) -> tuple[dict[str, str], list[str]]:
    """Return the files and leftovers that the folder's report names and that are still there."""
    try:
        present = {entry.name for entry in os.scandir(folder) if entry.is_file()}
        earlier = json.loads((folder / REPORT).read_bytes())
        digests = {name: text for name, text in earlier["files"].items() if name in present}
        return digests, [name for name in earlier["leftover_files"] if name in present]
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}, []


def _plain(value: Any) -> Any:
    """Return a value in the types that JSON has."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value
