"""A pin gearbox as it will be made: its tolerances, their effects, and its best flank.

Start reading at `drive.Drive`, the input, and `summary.summary`, the result. Words used here: a
*gap* is the distance between a pin and the surface that it runs on. A *turn* is a small rotation
from the ideal pose, and a *lever* the moment arm of a contact. *Play* is the range of turns in
which nothing overlaps. *Room* is the least gap at the best turn; it is negative if the drive jams.
"""
