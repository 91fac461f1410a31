"""Sizes on the paper that several parts of a drawing share, in mm.

They do not change with a view's scale. All are chosen by eye, to be legible on an A3 sheet.
"""

SHEET_WIDTH, SHEET_HEIGHT = 420.0, 297.0
"""The size of an A3 sheet in landscape."""
LEFT, RIGHT, BOTTOM, TOP = 20.0, 410.0, 10.0, 287.0
"""The frame, from the sheet's lower left corner. The left margin is wider, for filing."""
COLUMN = 280.0
"""Views lie between `LEFT` and this, and tables beyond it."""

LETTERING = 3.2
"""The font size of dimensions and callouts."""
SMALL_LETTERING = 2.4
"""The font size of remarks, such as "not to scale"."""
LARGE_LETTERING = 4.0
"""The font size of captions and item numbers."""
LINE = 1.3 * LETTERING
"""From one line of a callout to the next."""
CAPITALS = 0.72
"""The height of Helvetica's capitals, as a share of the font size."""
BASELINE_DROP = 1.1
"""How far a baseline lies under a leader that points at the middle of the text."""
TEXT_GAP = 1.0
"""Between a text and the line that it stands on or beside."""

EXTENSION_GAP = 1.0
"""Between a feature and the start of its extension line."""
EXTENSION_OVERRUN = 1.5
"""How far an extension line runs on past its dimension line."""
AXIS_OVERRUN = 3.0
"""How far a view's main centre lines run on past its outline."""
HOLE_AXIS_OVERRUN = 1.5
"""How far a hole's centre lines run on past the hole."""

BLACK, WHITE = 0.0, 1.0
"""The ends of the scale of grey."""
