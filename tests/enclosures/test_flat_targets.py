"""The flat drive is as short and as light as drives that people have built."""

import math
from statistics import median

import numpy as np
import pytest
import shapely

import cadgears as cg
from benchmarks.designs import random_design
from cadgears.cad.meshes import mesh
from cadgears.catalog.materials import substance
from cadgears.design.derived import mechanism_of
from cadgears.verify.motion import measurements
from cadgears.verify.sections import slabs
from tests.support import ROOT, codes

TARGETS = {
    "flat_nema17": (72, 35, 275),
    "published_xrobots": (124, 42, math.inf),
    "published_jeong": (60, 26, math.inf),
    "published_timxuti": (78.3, 29.5, math.inf),
    "published_faze4": (92, 52, math.inf),
    "flat_square": (42.3, 25, 85),
}
"""The most that each may measure across and along, in mm, and weigh, in g."""
MAKERS_GRAMS = {"6700": 1.5, "6706": 7, "6709": 23, "6800": 5, "6802": 7, "MR105": 1.2}


def worked(name):
    return cg.load(ROOT / "assemblies" / f"{name}.toml")


def measured(design):
    """Return the width and length of the placed meshes, without the motor or an input stub."""
    mechanism, points = mechanism_of(design), []
    for leaf, pose in zip(mechanism.leaves, mechanism.poses(0.0), strict=True):
        if leaf.part.role != "motor" and "shaft" not in leaf.name and "motor" not in leaf.name:
            body = mesh(leaf.part.shape, 0.02).rotate(
                (180 * pose.flipped, 0, math.degrees(pose.angle))
            )
            body = body.translate((pose.centre.real, pose.centre.imag, pose.z))
            points.append(np.reshape(body.bounding_box(), (2, 3)))
    size = np.ptp(np.concatenate(points), axis=0)
    return max(size[:2]), size[2]


def weighed(design):
    """Return the grams of solid parts, with the bearings as their makers list them."""
    mechanism, grams = mechanism_of(design), 0.0
    for part in (part for part in mechanism.parts if part.role != "motor"):
        listed = [
            mass for name, mass in MAKERS_GRAMS.items() if f" {name}-" in part.full_description
        ]
        density = part.density or substance(part.material).density
        each = listed[0] if listed else mesh(part.shape, 0.02).volume() * density / 1000
        grams += mechanism.quantity(part) * each
    return grams


@pytest.mark.parametrize("name", TARGETS)
def test_a_real_drive_builds_within_its_size_and_passes_every_proof(name):
    design, (across, along, grams) = worked(name), TARGETS[name]
    width, length = measured(design)
    assert width <= across + 1e-3
    assert length <= along
    assert weighed(design) <= grams
    assert design.analyse()["mass"] <= grams
    figures = design.figures()
    assert (figures["width"], figures["length"]) == pytest.approx((width, length), abs=0.05)
    assert [m.message for m in measurements(mechanism_of(design)) if not m.passed] == []

    texts = {part.name: part.full_description for part in mechanism_of(design).parts}
    for key in ("main_bearing", "disc_bearing", "input_bearing"):
        assert f" {getattr(design, key) or ''}" in texts[key]


def test_the_same_mesh_between_covers_misses_all_three():
    design = worked("flat_nema17").replace(enclosure="covers")
    found = (*measured(design), weighed(design))
    assert all(np.greater(found, TARGETS["flat_nema17"]))


def test_the_square_drive_needs_only_its_mesh():
    chosen = ("output_pins", "output_pin_diameter", "output_circle_diameter", "main_bearing")
    design = worked("flat_square").replace(
        **dict.fromkeys(chosen), disc_bearing=None, input_bearing=None
    )
    assert all(
        np.less_equal((*measured(design), weighed(design)), np.add(TARGETS["flat_square"], 1e-3))
    )


def solid_share(cover, radius, z):
    """Return the share of a circle round the axis that lies in the cover, at this height."""
    area = next(slab.area for slab in slabs(cover.shape) if slab.bottom <= z < slab.top)
    angles = np.linspace(0, 2 * np.pi, 1440, endpoint=False)
    return shapely.contains_xy(area, radius * np.cos(angles), radius * np.sin(angles)).mean()


@pytest.mark.parametrize(
    ("keys", "windows"),
    [({}, True), ({"thickness": 5.5}, True), ({"main_bearing": "6705"}, False)],
    ids=["as saved", "heads sunk deepest", "smaller bearing"],
)
def test_recesses_that_open_into_the_seat_leave_the_bearing_held(keys, windows):
    design = worked("flat_square").replace(**keys)
    cover = next(part for part in mechanism_of(design).parts if part.name == "output_cover")
    layout = design._layout()
    main, top = layout.carrier.main, layout.housing.envelope.top
    heights = layout.front_bearing + main.width * np.linspace(0.05, 0.95, 10)
    seat = min(solid_share(cover, main.seat_radius + 0.01, z) for z in heights)
    assert 0.9 < seat < 1 if windows else seat == 1
    assert solid_share(cover, main.lip_radius + main.bearing.shoulder / 2, top - 0.5) == 1
    assert ("meant to open into its seat" in cover.full_description) is windows


def test_published_rollers_are_bought():
    parts = {part.name: part for part in mechanism_of(worked("published_faze4")).parts}
    assert "693-ZZ, 3 x 8 x 4" in parts["ring_pin"].full_description
    assert "623-ZZ, 3 x 10 x 4" in parts["output_roller"].full_description
    parts = {part.name: part for part in mechanism_of(worked("published_timxuti")).parts}
    assert "MR126-ZZ, 6 x 12 x 4" in parts["output_roller"].full_description


def test_usual_reducers_build_flat_and_a_quarter_shorter():
    designs = [random_design("usual_flat", seed) for seed in range(60)]
    sound = [design for design in designs if design._works()]
    assert len(sound) >= 0.95 * len(designs)
    assert not codes(sound[0].check())
    pairs = [(design, design.replace(enclosure="covers")) for design in sound]
    shares = [a.figures()["length"] / b.figures()["length"] for a, b in pairs if b._works()]
    assert median(shares) <= 0.75
