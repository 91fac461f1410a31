"""A small test print of ball holes and bearing seats, in steps of allowance."""

from cadgears.core.parts import SPACER_COLOUR, Part
from cadgears.families.ball.layout import BallLayout
from cadgears.geometry.outline import polygon
from cadgears.geometry.shapes import Stack, hole, prism
from cadgears.hardware.coupon_sizes import (
    GAP_STEP,
    GAPS,
    LEAD_IN,
    MARK,
    SEAT_STEP,
    SEATS,
    THICKNESS,
    WALL,
)
from cadgears.hardware.kit import with_material


def fit_coupon(layout: BallLayout) -> list[Part]:
    """Return the coupon, or none for a machined drive."""
    process, bearing, ball = layout.process, layout.rotor.bearing, 2 * layout.sleeves.ball_radius
    if not process.printed:
        return []
    seats = [round(SEAT_STEP * process.fit_step * k, 4) for k in range(SEATS)]
    gaps = [round(GAP_STEP * process.fit_step * k, 4) for k in range(GAPS)]
    rows = [[bearing.diameter + play for play in seats], [ball + 2 * gap for gap in gaps]]
    cuts = []
    length, width = 0.0, WALL
    for row in rows:
        pitch = row[-1] + WALL
        for k, size in enumerate(row):
            centre = complex(WALL / 2 + (k + 0.5) * pitch, width + row[-1] / 2)
            cuts.append(hole(size, 0, THICKNESS, centre, (LEAD_IN, 0)))
        length, width = max(length, len(row) * pitch + WALL), width + pitch
    corners = [0j, complex(length), complex(length, width), 1j * width, complex(-MARK, width / 2)]
    guide = f"""Fit coupon

Print it with the material and settings of the gearbox. Lay it as it was printed, with its point
to the left. Each row starts tightest at the left. Push from the top, and write the value of the
first step that passes into the design file.

Far row, for a ball of {ball:g} mm: {", ".join(f"{gap:g}" for gap in gaps)} mm
  clearance         the first hole through which the ball drops

Near row, for a {bearing.name} bearing: {", ".join(f"{play:g}" for play in seats)} mm
  seat_allowance    the first seat that takes the bearing under a firm thumb

If the last step of a row is still tight, calibrate the printer's flow or exposure first.
"""
    shape = Stack((prism(polygon(corners), 0, THICKNESS),), tuple(cuts))
    text = "A short test print that finds the printer's allowances"
    return [with_material(Part("fit_coupon", shape, text, SPACER_COLOUR, guide=guide), process)]
