"""The sizes that all fit coupons share, in mm, chosen for a quick print.

A fit coupon is a small test print with holes in steps of size, which finds a printer's allowances.
"""

THICKNESS = 2.6
"""The thickness of the coupon's plate."""
WALL = 1.6
"""The wall between two holes, and between a hole and the edge."""
LEAD_IN = 0.4
"""The chamfer of each hole on the bed's side, where the first layer spreads."""
MARK = 4.0
"""The length of the pointed tip that marks the end at which the steps start."""
SEAT_STEP, SEATS = 0.75, 5
"""The step between two bearing seats, as a share of the process's `fit_step`, and the number of
seats."""
GAP_STEP, GAPS = 0.5, 6
"""The step between two gaps that test the clearance, as a share of `fit_step`, and the number of
gaps."""
