"""Sizes that several kinds of hardware share."""

OVERCUT = 1.0
"""mm; how far a cutting shape reaches beyond the part, so that it leaves no skin. Any size does."""
MOTOR_HOLE_CLEARANCE = 0.5
"""mm; from a screw's tip to the bottom of a motor's tapped hole. A judgement."""
SMALLEST_SCREW = 2.0
"""mm; the diameter of the catalogue's smallest screw, which is tried however small the part is."""
RARE_BORES = (7, 9)
"""mm; bearings are made with these bores, but shafting is hard to buy."""
