"""The sizes that all fit coupons share, in mm, chosen for a quick print.

A fit coupon is a small test print with holes in steps of size, which finds a printer's allowances.
"""

THICKNESS = 2.6
WALL = 1.6
"""Between two holes, and round them."""
LEAD_IN = 0.4
"""The chamfer of each hole on the bed's side, where the first layer spreads."""
MARK = 4.0
"""The length of the point that marks the end where the steps start."""
SEAT_STEP, SEATS = 0.75, 5
"""The step between two bearing seats, over the process's `fit_step`, and their number."""
GAP_STEP, GAPS = 0.5, 6
"""The same for the gaps that test the clearance."""
