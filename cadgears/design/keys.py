"""The keys that every family has: how its parts are made, and the work that it does."""

from typing import Annotated, ClassVar

from pydantic import BaseModel, ConfigDict, Field

from cadgears.catalog.materials import MaterialName
from cadgears.catalog.processes import ProcessName
from cadgears.core.fields import AnyCase, Length, Number, length, quantity

STRICT = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)
"""The settings of every model of user input: frozen, with no unknown key and no NaN."""


USUAL_LIFE = 1000.0
"""Hours of running; taken where the duty gives none."""
SHORTEST_LIFE = 0.01
"""Hours; the least life that a duty may state."""
ROOM_TEMPERATURE = 20.0
"""Degrees C; that of the catalogue's strengths, and of the air where the duty gives none."""
JOINT_KEYS = (
    "duty.life",
    "duty.peak_torque",
    "duty.tilting_moment",
    "duty.radial_load",
    "duty.axial_load",
    "duty.duty_cycle",
    "duty.ambient_temperature",
)
"""The keys of a duty that only a gearbox is rated for."""
LOAD_KEYS = ("torque", "peak_torque", "tilting_moment", "radial_load", "axial_load")
"""The keys of a duty that put a load on a mechanism."""


class Duty(BaseModel):
    """The table `duty`: what the mechanism is made of, and the work that it does."""

    model_config = STRICT

    torque: Number | None = quantity("Torque at the output.", "N\u00b7m", None, gt=0, le=1e7)
    speed: Number | None = quantity("Speed of the input.", "rpm", None, gt=0, le=1e6)
    material: Annotated[MaterialName, AnyCase] | None = quantity(
        "What the parts are made of; follows the process if left out.", default=None
    )
    friction: Number | None = quantity(
        "A constant coefficient of friction.", default=None, ge=0, le=1
    )
    life: Number | None = quantity(
        f"Running time at that torque and speed; {USUAL_LIFE:g} if left out.",
        "h",
        None,
        ge=SHORTEST_LIFE,
        le=1e6,
    )
    peak_torque: Number | None = quantity(
        "The most torque at the output, in a rare stop or stall.",
        "N\u00b7m",
        None,
        gt=0,
        le=1e7,
    )
    tilting_moment: Number | None = quantity(
        "Moment that tilts the output, about the middle of its face.",
        "N\u00b7m",
        None,
        ge=0,
        le=1e7,
    )
    radial_load: Number | None = quantity(
        "Force across the axis, at the output's face.", "N", None, ge=0, le=1e8
    )
    axial_load: Number | None = quantity(
        "Force along the axis, on the output.", "N", None, ge=0, le=1e8
    )
    duty_cycle: Number | None = quantity(
        "The share of the time that it runs; 1 if left out.", "", None, gt=0, le=1
    )
    ambient_temperature: Number | None = quantity(
        f"Temperature of the air round it; {ROOM_TEMPERATURE:g} if left out.",
        "\u00b0C",
        None,
        ge=-40,
        le=150,
    )


class Materials(BaseModel):
    """The table `materials`: a material for each group of parts, in place of the duty's."""

    model_config = STRICT

    housing: Annotated[MaterialName, AnyCase] | None = quantity(
        "The covers and the fixed ring between them.", default=None
    )
    carrier: Annotated[MaterialName, AnyCase] | None = quantity(
        "The carrier; a compound drive's output ring and hub; a ball drive's slotted shaft.",
        default=None,
    )
    discs: Annotated[MaterialName, AnyCase] | None = quantity(
        "The discs or orbiting wheels; a ball drive's cams.", default=None
    )
    shaft: Annotated[MaterialName, AnyCase] | None = quantity(
        "The input shaft, with its cams and counterweights.", default=None
    )


class CommonKeys(BaseModel):
    """The keys that every family has. `Design` adds what can be worked out from them."""

    model_config = STRICT

    family: ClassVar[str]
    """The family's name in design files and on the command line."""

    process: Annotated[ProcessName, AnyCase] = quantity(
        "How the parts are made. Sets the allowances below; exact has none.", default="exact"
    )
    clearance: Length | None = length(
        "Gap between a working surface and what runs on it, along the normal.", None, ge=0, le=5
    )
    hole_allowance: Length | None = length(
        "Added to the diameter of a hole in which a part turns or slides.", None, ge=0, le=2
    )
    seat_allowance: Length | None = length(
        "Play, on the diameter, of a bearing seat or spigot.", None, ge=-0.1, le=1
    )
    press_allowance: Length | None = length(
        "Added to the diameter of a hole that grips a dowel.", None, ge=-0.1, le=1
    )
    wall: Length | None = length("Least wall that carries load.", None, ge=0.5, le=50)
    chamfer: Length | None = length("Lead-in at seats and pressed holes.", None, ge=0, le=0.6)
    mesh_tolerance: Length = length(
        "Largest distance of an STL or 3MF from the exact surface.", 0.01, ge=0.001, le=0.2
    )
    kerf: Length = length(
        "Width of the cut; through cuts in DXF and SVG files move out by half.", 0.0, ge=0, le=5
    )
    cutter_diameter: Length | None = length(
        "Cutter for the toolpath format; the largest stock size that fits, if left out.", None
    )
    duty: Duty = Field(Duty(), description="Material and load.")
