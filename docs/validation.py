"""Writes validation.md: published drives beside what cadgears predicts for them."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import cadgears as cg
from cadgears.rating.study import Study

PAGE = Path(__file__).with_name("validation.md")
MESH = ("pins", "pin_circle_diameter", "pin_diameter", "eccentricity", "discs", "thickness")
MESH_TEXT = "{} / {} / {} / {} / {} x {}"

INTRODUCTION = """\
# Published drives beside the ratings

See how far to trust [the ratings](ratings.md): every published measurement that we
found stands beside our prediction, misses included. `python docs/validation.py` writes this page.

**The evidence is thin.** There are seven drives, and the *mesh* (the sizes of the lobes and pins)
is published for only two. Most figures are second-hand: from a summary of a paper or of a maker's
catalogue, and not from the builder's own data and CAD files. No test ran to failure, so a torque
that a drive reached is only a lower bound on its strength. No test supports the life of a plastic
flank beyond 60 hours, and none covers a compound or a ball drive. No drive made by cadgears has
been tested, and no constant was fitted to these figures.

Each drive is modelled in our `flat` enclosure, so its bearings, pins and screws differ from the
real ones. Where the mesh is not published, we assumed one that suits its size, so those rows test
the assumption as much as the model. Printed drives are taken to run at 300 rpm.

| figure | counts as met if |
| --- | --- |
| torque reached | It is between a third of our `momentary_torque` and all of it. |
| steady torque | It is between a third of our `rated_torque` and all of it. |
| efficiency | Ours is within 8 points, at the steady torque or else the rated one. |
| stiffness, backlash, tilting moment | Ours is within a factor of 2. |
"""


@dataclass(frozen=True)
class Drive:
    """`published` holds figures under the keys of `analyse`. `assumed` names what we made up."""

    title: str
    source: str
    provenance: str
    mesh: tuple[float, ...]
    keys: dict
    assumed: str
    published: dict[str, float]
    duty: dict = field(default_factory=dict)

    def design(self):
        mesh = dict(zip(MESH, self.mesh, strict=True))
        return cg.CycloidalDrive(**mesh, **self.keys, enclosure="flat", duty=self.duty)


def output_pins(count, diameter, circle, style):
    keys = ("output_pins", "output_pin_diameter", "output_circle_diameter", "output_pin_style")
    return dict(zip(keys, (count, diameter, circle, style), strict=True))


DRIVES = [
    Drive(
        "Printed 11:1",
        "W. and G. Roozing, github.com/geez0x1/2022-cycloidal-drive and its 2023 sequel",
        "the mesh first-hand, the torque second-hand",
        (12, 83, 9, 2.025, 2, 4.8),
        {"process": "fdm", "pin_style": "roller", "clearance": 0, "disc_bearing": "6705"}
        | {"materials": {"shaft": "steel"}}
        | output_pins(6, 9, 52.1, "roller"),
        "PLA, 684 bearings as rollers, and a steel shaft for its screwed one",
        {"momentary_torque": 31},
        {"speed": 300},
    ),
    Drive(
        "Printed 13:1",
        "github.com/JelmerV/Anti-Backlash-Cycloidal-Actuator",
        "first-hand",
        (14, 68, 7, 1.5, 1, 25),
        {"process": "fdm", "pin_style": "integral", "clearance": 0.05}
        | {"materials": {"shaft": "steel"}, "disc_bearing": "HK1512"}
        | output_pins(8, 9, 40, "roller"),
        "an HK1512 for its HK1522, and "
        "ball bearings on M3 screws for its needles on hardened dowels",
        {"momentary_torque": 70, "torsional_stiffness": 5.65, "backlash": 1.24},
        {"speed": 300, "material": "pc_cf"},
    ),
    Drive(
        "Printed 15:1",
        'Chi et al., "Demonstrating Berkeley Humanoid Lite", 2025',
        "second-hand",
        (16, 64, 5, 1.3, 2, 4),
        {"process": "fdm", "pin_style": "integral", "output_pin_style": "integral"}
        | {"main_bearing": "6811"},
        "all but the ratio, the discs' thickness, the printed pins and the 6811",
        {"momentary_torque": 20, "rated_torque": 2.45, "efficiency": 0.9}
        | {"torsional_stiffness": 5.6, "backlash": 1.3},
        {"speed": 300, "life": 60},
    ),
    Drive(
        "Steel 11:1 on needles",
        "Lee et al., 2020",
        "second-hand",
        (12, 74, 8, 2.2, 2, 5),
        {"process": "cnc", "disc_bearing": "K20x24x10", "input_bearing": "6902"}
        | output_pins(8, 8, 41, "dowel"),
        "all but the ratio and the outside, 90 mm; sliding pins for its needles",
        {"momentary_torque": 155, "efficiency": 0.9},
    ),
    Drive(
        "Steel 10:1, wire-cut",
        'Zhu et al., "Cycloidal Quasi-Direct Drive Actuator Designs", 2024',
        "second-hand",
        (11, 70, 8, 2.1, 2, 6),
        {"process": "edm", "pin_style": "integral"},
        "all but the ratio, the steel, the two discs and the integral pins",
        {"momentary_torque": 90, "rated_torque": 37.5, "efficiency": 0.82, "backlash": 0.117},
        {"material": "42crmo4"},
    ),
    Drive(
        "Spinea TS 085, 33:1",
        "the maker's figures; speed and life from memory",
        "second-hand",
        (34, 72, 3, 0.85, 2, 6),
        {"process": "cnc", "disc_bearing": "K25x31x14", "input_bearing": "6202"}
        | {"main_bearing": "6811"}
        | output_pins(10, 6, 46, "dowel"),
        "all but the ratio and the outside, 85 mm",
        {"momentary_torque": 150, "rated_torque": 75, "rated_tilting_moment": 336},
        {"speed": 2000, "life": 6000},
    ),
    Drive(
        "Spinea TS 115, 43:1",
        "the maker's figures; speed and life from memory",
        "second-hand",
        (44, 98, 4, 0.9, 2, 8),
        {"process": "cnc", "disc_bearing": "K30x37x16", "input_bearing": "6204"}
        | output_pins(10, 8, 63, "dowel"),
        "all but the ratio and the outside, 115 mm",
        {"momentary_torque": 346, "rated_torque": 173},
        {"speed": 2000, "life": 6000},
    ),
]

FIGURES = {
    "momentary_torque": ("torque reached", "momentary_limiting_part"),
    "rated_torque": ("steady torque", "limiting_part"),
    "efficiency": ("efficiency", None),
    "torsional_stiffness": ("stiffness", None),
    "backlash": ("backlash", None),
    "rated_tilting_moment": ("tilting moment", None),
}
"""Each figure's name, and the key of the part that sets it."""


def is_met(key, published, ours):
    if key == "efficiency":
        return abs(ours - published) <= 0.08
    if key in ("momentary_torque", "rated_torque"):
        return ours / 3 <= published <= ours
    return 0.5 <= ours / published <= 2


def discs_alone(design):
    """Return the momentary torque of the discs, whatever hardware stands round them."""

    def model(torque, speed):
        whole = design._loads()(torque, speed)
        own = [demand for demand in whole.own_demands if demand.part == "disc_1"]
        return replace(whole, own_demands=own, bearings=[])

    return Study(design, model).momentary.torque


def rounded(value):
    return f"{float(f'{value:.2g}'):g}"


def rows(drive):
    """Yield the cells of each published figure, and whether it is met."""
    design = drive.design()
    found = design.analyse()
    for key, published in drive.published.items():
        name, part = FIGURES[key]
        ours, unit = found[key], found["units"][key]
        if key == "efficiency" and (steady := drive.published.get("rated_torque")):
            ours = design.replace(**{"duty.torque": steady}).analyse()[key]
        met = is_met(key, published, ours)
        cells = [f"{name}, {unit}" if unit else name, f"{published:g}", rounded(ours)]
        cause = f"`{found[part]}`, {found['models'][part]}" if part else ""
        if key == "momentary_torque" and found[part] != "disc_1":
            cause += f"; the discs alone bear {rounded(discs_alone(design))}"
        yield [drive.title, *cells, "met" if met else "**missed**", cause], met


def table(heads, cells):
    lines = [heads, ["---"] * len(heads), *cells]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def page():
    results = [row for drive in DRIVES for row in rows(drive)]
    heads = ["drive", "figure", "published", "ours", "result", "what sets ours"]
    strengths = [cells for cells, met in results if not met and cells[-1]]
    cautious = sum(float(cells[3]) < float(cells[2]) for cells in strengths)
    sources = [
        [d.title, d.source, d.provenance, MESH_TEXT.format(*d.mesh), d.assumed] for d in DRIVES
    ]
    return "\n".join(
        [
            INTRODUCTION,
            "## Results\n",
            f"{sum(met for _, met in results)} of {len(results)} figures are met. Of the "
            f"{len(strengths)} missed torques, ours is the lower in {cautious}.\n"
            "A bearing that is past its static rating dents, but goes on turning, so a short test "
            "can exceed our limit without showing it.\n",
            table(heads, [cells for cells, _ in results]),
            "## Sources\n",
            "A mesh is pins / their circle / their diameter / eccentricity / discs x thickness.\n",
            table(["drive", "source", "known", "mesh", "assumed"], sources),
        ]
    )


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
