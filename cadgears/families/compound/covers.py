"""The ends of a compound drive in the enclosure `covers`."""

import math

from cadgears.core.findings import Unfit
from cadgears.enclosures.casing.motor_plate import plan_cover_plate
from cadgears.enclosures.casing.plan import plan_casing
from cadgears.families.compound.output_end import Ends, plan_output_end
from cadgears.families.compound.rings import PinRing
from cadgears.hardware.choice import HardwareChoices
from cadgears.stages.pin.crank import Crank, check_flat

_THICKER = (1, 2, 4, 8)
"""mm; by how much a fix tries to thicken the discs."""


def plan_ends(
    choices: HardwareChoices, crank: Crank, fixed: PinRing, cup: float, back: float, recess: float
) -> Ends:
    """Size the output end, the casing, the input cover and any motor plate.

    The output wheel has the radius `cup`, and its back lies at the height `back` or beyond. The
    screws in its floor must stand within the radius `recess`.
    """
    process, face, shaft = choices.process, choices.motor_face, crank.shaft_bearing
    output = plan_output_end(choices, crank, math.ceil(2 * cup) / 2, recess, back)
    try:
        casing = plan_casing(
            choices.threads("screw", 2 * cup),
            solid=fixed.pins.rim.back,
            cavity=output.radius + process.gap,
            clear=face.motor.reach + process.gap if face else 0.0,
            bottom=crank.thickness - fixed.height,
            top=crank.thickness,
            request=choices.mounting,
        )
    except Unfit as unfit:
        if unfit.code != "NO_SCREW_FITS":
            raise
        # The housing is little longer than one disc, so thicker discs give its screws room.
        thicker = [{"thickness": math.ceil(crank.thickness) + more} for more in _THICKER]
        raise Unfit(unfit.code, unfit.field, unfit.limit, unfit.message, *thicker) from None
    # The input cover must hold its bearing, any roller axles and the casing's screws.
    seated = casing.bottom - crank.bottom + shaft.width
    least = max(seated + process.wall, fixed.grip + process.thin_wall, casing.least_cover)
    cover = math.ceil(2 * least) / 2
    check_flat(shaft, crank.process)
    plate = None
    if face:
        face.check_coupling()
        bore, lip = shaft.diameter - 2 * shaft.shoulder, cover - seated
        if bore < crank.journal + 2 * (process.gap + process.thin_wall):
            message = f"The input bearing {shaft.name} is too slim to centre the motor's plate."
            raise Unfit("NO_BEARING_FITS", "input_bearing", None, message)
        plate = plan_cover_plate(casing, face, bore, lip - process.gap, crank.journal, lip)
    return Ends(output, casing, cover, plate)
