"""What many tests share: reading exports back with other libraries, and a small family."""

import json
import math
import multiprocessing
import os
import subprocess
import sys
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import BaseModel

import cadgears as cg
from cadgears.core.fields import AnyCase, Count, Length, length, quantity
from cadgears.core.mechanism import Mechanism, Supply
from cadgears.core.parts import (
    FIXED_COLOUR,
    INPUT_COLOUR,
    STEEL_COLOUR,
    Part,
    Pose,
    Surface,
    copies,
)
from cadgears.core.results import Quantity
from cadgears.design.derived import process_of
from cadgears.design.keys import STRICT
from cadgears.geometry.numeric import plane
from cadgears.geometry.outline import circle, pattern
from cadgears.geometry.shapes import Stack, hole, prism, tube
from cadgears.hardware.kit import with_material

ROOT = Path(__file__).parent.parent
HEAVY = ("cadquery", "OCP", "scipy", "shapely", "manifold3d", "matplotlib")


def example(family, **changes):
    """Return the design that a family offers as its example, in its default enclosure."""
    keys = {key: value for key, value in family._example.items() if key != "enclosure"}
    return family(**keys | changes)


def codes(findings, severity="error"):
    return {finding.code for finding in findings if finding.severity == severity}


def read_step(path):
    """Return the one solid in a STEP file, which must be valid."""
    import cadquery as cq

    (solid,) = cq.importers.importStep(str(path)).solids().vals()
    assert solid.isValid()
    return solid


def read_stl(path):
    """Return an STL file as a trimesh, which must be closed and face outward."""
    import trimesh

    mesh = trimesh.load_mesh(path)
    assert mesh.is_volume
    return mesh


def read_report(folder):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads((Path(folder) / "report.json").read_bytes(), parse_constant=refuse)


def contents(folder):
    """Return all that lies under a folder, to compare before and after."""
    paths = Path(folder).rglob("*")
    return {str(p.relative_to(folder)): p.is_file() and p.read_bytes() for p in paths}


def run_python(*arguments, cwd=ROOT):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)


def heavy_imports(code):
    """Return the slow libraries that `code` loads in a fresh interpreter."""
    result = run_python("-c", f"{code}\nimport sys\nprint('\\n', *sys.modules)")
    assert result.returncode == 0, result.stderr
    return set(result.stdout.splitlines()[-1].split()) & set(HEAVY)


def round_wall(radius, bottom, top, reach=1.0):
    """Return the claim that, between two heights and within `reach`, a wall has this radius."""

    def error(points):
        return np.abs(np.abs(plane(points)) - radius)

    def covers(points):
        return (error(points) < reach) & (points[:, 2] > bottom) & (points[:, 2] < top)

    return Surface("wall", covers, error)


class _ByGirth(BaseModel):
    model_config = STRICT

    girth: Length = length("Round the wheel.")

    def translated(self, values):
        return {"diameter": self.girth / math.pi}


class Turntable(cg.Design):
    """A wheel that turns in a ring of pegs."""

    family: ClassVar[str] = "turntable"
    _example: ClassVar[dict[str, Any]] = {"diameter": 40, "pegs": 3}
    _other_form: ClassVar[type[BaseModel]] = _ByGirth

    diameter: Length = length("Of the wheel.")
    pegs: Count = quantity("Pegs round the wheel.", ge=2, le=12)
    bore: Length = length("Through the wheel.", 8)
    finish: Annotated[Literal["plain", "polished"], AnyCase] = quantity("Rim.", default="plain")

    @property
    def ratio(self):
        return 1.0

    def _findings(self):
        if self.bore >= self.diameter:
            yield cg.Finding(
                code="NO_WHEEL",
                severity="error",
                field="bore",
                value=self.bore,
                limit=self.diameter,
                message="The bore leaves no wheel.",
                fix="Make it smaller.",
                changes={"bore": self.diameter / 2},
            )

    def _figures(self):
        wall = (self.diameter - self.bore) / 2
        return {
            "outer_diameter": Quantity(self.diameter + 20, "mm"),
            "wall": Quantity(wall if wall > 0 else math.nan, "mm"),
        }

    def _mechanism(self):
        shape = Stack((tube(self.diameter, 1, 6),), (hole(self.bore, 1, 6, lead_in=(0, 0.5)),))
        rim = round_wall(self.diameter / 2, 1.1, 5.9)
        wheel = Part("wheel", shape, "Wheel", INPUT_COLOUR, surfaces=(rim,), print_flipped=True)
        spots = pattern(self.pegs, self.diameter + 10)
        plate = prism(circle(self.diameter + 20), -4, 0, [circle(4, spot) for spot in spots])
        base = Part("base", Stack((plate,)), "Base", FIXED_COLOUR)
        peg = Part(
            "peg", Stack((tube(3.9, 0, 10),)), "Peg, 10 long", STEEL_COLOUR, "buy", "any_steel"
        )
        wheel, base, peg = (with_material(part, process_of(self)) for part in (wheel, base, peg))
        pegs = copies(peg, "fixed", *(Pose(spot, z=-4) for spot in spots))
        return Mechanism(
            leaves=(*copies(base, "fixed"), *copies(wheel, "input"), *pegs),
            motion=lambda angle: {"fixed": Pose(), "input": Pose(angle=angle)},
            cycle=math.tau,
            contacts=(),
            supplies=(Supply("grease", "=any grease"),),
        )


class Faulty(Turntable):
    """Raises with a bore of 7. A worker crashes with 6, and is killed as for its memory with 5."""

    def _mechanism(self):
        if self.bore == 6 and multiprocessing.parent_process():
            os._exit(139)
        if self.bore == 5 and multiprocessing.parent_process():
            os.kill(os.getpid(), 9)
        return 1 / 0 if self.bore == 7 else super()._mechanism()
