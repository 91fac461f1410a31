"""A saved gearbox gives parts that fit those already made from it.

saved/fits.json holds each part's height, its reach from its axis, and its round walls.
`python -m tests.test_saved_fits` records the designs that are new, and never changes the others.
"""

import json
import math
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest
import shapely

import cadgears as cg
from cadgears.design.derived import mechanism_of
from cadgears.verify.sections import slabs
from cadgears.verify.slab import CHORD

FOLDER = Path(__file__).with_name("saved")
RECORD = FOLDER / "fits.json"
GEARBOXES = {
    f"{path.parent.name}/{path.stem}": design
    for path in sorted(FOLDER.glob("format_*/*.toml"))
    if hasattr(design := cg.load(path), "enclosure")
}
SAME = 0.003
"""mm; sizes are recorded to 0.001, from polygons that are a little inexact."""


def round_walls(shape):
    """Return the diameter, x, y, bottom and top of each stretch of each whole, round wall."""
    stretches = defaultdict(list)
    for slab in slabs(shape):
        for ring in shapely.get_rings(shapely.get_parts(slab.area)):
            centre = complex(*ring.centroid.coords[0])
            radii = np.abs(shapely.get_coordinates(ring) @ [1, 1j] - centre)
            if np.ptp(radii) < 2 * CHORD and ring.length > 0.999 * math.tau * radii.max():
                sizes = 2 * radii.max(), centre.real, centre.imag
                found = stretches[tuple(round(float(size) + 1e-7, 3) + 0 for size in sizes)]
                if found and math.isclose(found[-1][1], slab.bottom, abs_tol=1e-6):
                    found[-1][1] = slab.top
                else:
                    found.append([slab.bottom, slab.top])
    return sorted(
        [*wall, *(round(z, 3) + 0 for z in ends)] for wall, own in stretches.items() for ends in own
    )


def fitting_sizes(design):
    """Return each part's count, then its bottom, top and reach, then its round walls if made."""
    mechanism, found = mechanism_of(design), {}
    for part in (part for part in mechanism.parts if part.role != "motor"):
        layers = slabs(part.shape)
        reach = max(np.hypot(*shapely.get_coordinates(slab.area).T).max() for slab in layers)
        extent = [round(float(size), 3) for size in (layers[0].bottom, layers[-1].top, reach)]
        walls = round_walls(part.shape) if part.source == "make" else []
        found[part.name] = [mechanism.quantity(part), extent, walls]
    return found


def changed(recorded, now):
    """Return the names of the parts that are missing, new, or of other sizes."""

    def same(old, new):
        if old[0] != new[0] or not np.allclose(old[1], new[1], rtol=0, atol=SAME):
            return False
        walls = np.reshape(new[2], (-1, 5))
        kept = (np.abs(walls - wall).max(axis=1).min(initial=1) <= SAME for wall in old[2])
        return len(old[2]) == len(walls) and all(kept)

    both = recorded.keys() & now.keys()
    return sorted(
        (recorded.keys() ^ now.keys()) | {n for n in both if not same(recorded[n], now[n])}
    )


@pytest.mark.parametrize("name", GEARBOXES)
def test_a_saved_gearbox_keeps_the_sizes_of_its_parts(name):
    assert changed(json.loads(RECORD.read_text())[name], fitting_sizes(GEARBOXES[name])) == []


def test_a_seat_that_is_a_hundredth_wider_shows():
    design = GEARBOXES["format_1/flat_nema17"]
    recorded = json.loads(RECORD.read_text())["format_1/flat_nema17"]
    wider = design.replace(seat_allowance=design._layout().stage.process.seat_allowance + 0.01)
    assert "disc_1" in changed(recorded, fitting_sizes(wider))


def test_every_enclosure_and_table_has_a_saved_design():
    designs = GEARBOXES.values()
    for family in {type(design) for design in designs}:
        saved = {design.enclosure for design in designs if type(design) is family}
        assert saved == set(family.model_json_schema()["properties"]["enclosure"]["enum"])
    given = {key for design in designs for key in design.model_fields_set}
    assert {"motor", "materials", "duty", "tolerances", "seals"} <= given


if __name__ == "__main__":
    record = json.loads(RECORD.read_text()) if RECORD.exists() else {}
    record |= {name: fitting_sizes(d) for name, d in GEARBOXES.items() if name not in record}
    blocks = (
        f"{json.dumps(name)}: {{\n"
        + ",\n".join(f"  {json.dumps(part)}: {json.dumps(sizes)}" for part, sizes in parts.items())
        + "\n}"
        for name, parts in sorted(record.items())
    )
    RECORD.write_text("{\n" + ",\n".join(blocks) + "\n}\n")
