"""Refuses what cannot be cut from sheet, and says what can."""

import math

from cadgears.catalog.processes import SHEET_MARGIN, process
from cadgears.core.findings import Changes, Unfit
from cadgears.hardware.plies import nearest_plies
from cadgears.stages.pin.choices import StageChoices

_SAME = 0.005
"""mm; thicknesses that differ by less are the same to a caliper."""
_THICKEST_DISC = 500.0
"""mm; the limit of the key `thickness`."""


def disc_thicknesses(sheet: float) -> list[float]:
    """Return every thickness that a disc of plies from this sheet may have."""
    return [round(k * sheet, 9) for k in range(1, math.floor(_THICKEST_DISC / sheet) + 1)]


def _nearest_thickness(thickness: float, sheet: float) -> float:
    return min(round(nearest_plies(thickness, sheet) * sheet, 9), disc_thicknesses(sheet)[-1])


def whole_plies(choices: StageChoices) -> float:
    """Return the thickness of a disc's plies together, or raise `Unfit` if the user's differs."""
    sheet = choices.process.sheet
    nearest = _nearest_thickness(choices.thickness, sheet)
    if abs(nearest - choices.thickness) > _SAME:
        message = (
            f"A disc is a stack of {sheet:g} mm plies, so it cannot be {choices.thickness:g} mm "
            f"thick. The nearest stack is {nearest:g} mm."
        )
        raise Unfit(
            "PART_OF_A_PLY", "thickness", nearest, message, {"thickness": nearest}, guess=False
        )
    return nearest


def check_enclosure(choices: StageChoices, of_plies: bool) -> None:
    """Raise `Unfit` unless both the process and the enclosure are for sheet, or neither is."""
    made = choices.process
    if of_plies == bool(made.sheet):
        return
    if of_plies:
        key = "process"
        value = "laser"
        message = (
            "The enclosure plates is cut from sheet by laser. For any other process, the enclosure "
            "flat is the same drive in fewer parts."
        )
    else:
        key = "enclosure"
        value = "plates"
        message = "This enclosure has pockets and shoulders, and a laser only cuts right through."
    thickness = _nearest_thickness(choices.thickness, made.sheet or process("laser").sheet)
    raise _refusal(key, message, {key: value}, {key: value, "thickness": thickness})


def check_options(choices: StageChoices) -> None:
    """Raise `Unfit` for an option that through cuts cannot give."""
    hardware, made = choices.hardware, choices.process
    for key in ("seat_allowance", "press_allowance"):
        if getattr(made, key) < 0:
            raise _refusal(key, "Nothing can be pressed into a cut edge, so all fits need play.")
    if choices.pin_style in ("roller", "screw"):
        raise _refusal("pin_style", "In plies the ring pins are dowels, or lobes of the plies.")
    if choices.output_pin_style not in (None, "sleeve"):
        message = "In plies only sleeves on screws hold the carrier's plates apart."
        raise _refusal("output_pin_style", message)
    if hardware.fastening not in (None, "nut"):
        message = "A ply is too thin for an insert or a thread, so it takes nuts."
        raise _refusal("fastening", message)
    if hardware.outrunner and hardware.outrunner.encoder:
        message = "The holder of an encoder's magnet is a turned part, which no through cut gives."
        raise _refusal("motor.encoder_spacing", message)
    if choices.ring_output and (hardware.motor or hardware.outrunner):
        message = "In plies the motor is screwed to the housing, which therefore cannot turn."
        raise _refusal("output", message)


def check_size(widest: float, length: float | None, width: float | None) -> None:
    """Raise `Unfit` if the `widest` part does not fit on the sheets that the user gave."""
    least = math.ceil(widest + 2 * SHEET_MARGIN)
    sizes = {"sheet_width": width, "sheet_length": length}
    if short := [key for key, size in sizes.items() if size and size < least]:
        message = (
            f"The widest part is {widest:.4g} mm across, so with its margins a sheet must measure "
            f"{least} mm each way."
        )
        raise Unfit(
            "SHEET_TOO_SMALL", short[0], least, message, dict.fromkeys(short, least), guess=False
        )


def _refusal(key: str, message: str, *remedies: Changes) -> Unfit:
    return Unfit("NOT_FROM_SHEET", key, None, message, *remedies or ({key: None},), guess=False)
