"""The manual's two labelled diagrams, cut from real parts. docs/pictures.py saves them."""

import cmath
import io
import math

import numpy as np
import shapely
from matplotlib.figure import Figure
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path
from PIL import Image
from scipy.optimize import linear_sum_assignment
from shapely.ops import polylabel

from cadgears.design.derived import mechanism_of
from docs.render import bodies

INK = "#1a1a1f"
LEADER = {"arrowstyle": "-", "color": INK, "linewidth": 0.8, "shrinkA": 2, "shrinkB": 0}
MOTOR_SHOWN = 4
"""mm of the motor's body, behind its face."""


def placed(design, angle=0.0):
    """Return each piece as (the name of its part, its colour, its mesh in place)."""
    mechanism = mechanism_of(design)
    pieces = zip(mechanism.leaves, bodies(mechanism, angle), strict=True)
    return [(leaf.part.name, colour, body) for leaf, (colour, body) in pieces]


def draw_cut(axes, pieces, height):
    """Draw what the plane at `height` cuts. Return each part's faces there, as polygons."""
    faces = {}
    for name, colour, body in pieces:
        for face in body.slice(height).decompose():
            loops = sorted(face.to_polygons(), key=lambda loop: -shapely.Polygon(loop).area)
            closed = [Path([*loop, loop[0]], closed=True) for loop in loops]
            path = Path.make_compound_path(*closed)
            axes.add_patch(PathPatch(path, facecolor=colour, edgecolor=INK, linewidth=0.5))
            faces.setdefault(name, []).append(shapely.Polygon(loops[0], loops[1:]))
    axes.set_aspect("equal")
    axes.set_axis_off()
    axes.autoscale_view()
    return faces


def point_at(axes, text, point, place, **style):
    """Write `text` at `place`, with a line to `point`."""
    right = place[0] > point[0]
    axes.annotate(
        text,
        point,
        place,
        ha="left" if right else "right",
        va="center",
        color=INK,
        arrowprops=LEADER | {"relpos": (0 if right else 1, 0.5)},
        annotation_clip=False,
        **style,
    )
    axes.plot(*point, "o", color="white", markeredgecolor=INK, markersize=4, zorder=5)


def name_parts(axes, faces, places):
    """Give each part one of the `places` for its name. The shortest lines do not cross."""
    spots = []
    for polygons in faces.values():
        largest = max(polygon.area for polygon in polygons)
        large = [polygon for polygon in polygons if polygon.area > largest / 2]
        spots.append([polylabel(polygon, 0.02).coords[0] for polygon in large])
    lengths = [[min(math.dist(s, place) for s in own) for place in places] for own in spots]
    for row, column in zip(*linear_sum_assignment(lengths), strict=True):
        place = places[column]
        spot = min(spots[row], key=lambda spot: math.dist(spot, place))
        point_at(axes, list(faces)[row], spot, place, family="monospace", fontsize=10.5)


def image_of(figure):
    data = io.BytesIO()
    figure.savefig(data, format="png", dpi=100, bbox_inches="tight")
    return Image.open(data).convert("RGB")


def named_section(design):
    """Return a lengthwise section with the parts' names, over cuts across the parts it misses."""
    whole = placed(design)
    face = next(body for name, _, body in whole if name == "input_cover").bounding_box()[2]
    pieces = [(*rest, body.trim_by_plane((0, 0, 1), face - MOTOR_SHOWN)) for *rest, body in whole]
    figure = Figure((11.5, 8))
    axes = figure.add_axes((0.14, 0.36, 0.72, 0.64))
    faces = draw_cut(axes, [(*rest, body.rotate((-90, 0, 0))) for *rest, body in pieces], 0)
    radius, length = design.figures()["width"] / 2, design.figures()["length"]
    heights = np.linspace(face - MOTOR_SHOWN, face + length + 3, math.ceil(len(faces) / 2))
    name_parts(axes, faces, [(side * (radius + 5), z) for side in (-1, 1) for z in heights])

    missed = {name: body.bounding_box()[2::3] for name, _, body in pieces if name not in faces}
    # Of equally good cuts the first is taken, so one that shows a disc's lobes comes first.
    in_disc = next(body for name, _, body in pieces if name == "disc_1").bounding_box()[5] - 1
    cuts = []
    while missed:
        middles = [in_disc, *(sum(span) / 2 for span in missed.values())]
        met = {z: [name for name, (low, top) in missed.items() if low < z < top] for z in middles}
        height = max(middles, key=lambda z: len(met[z]))
        cuts.append((height, met[height]))
        missed = {name: span for name, span in missed.items() if name not in met[height]}
    for number, (height, names) in enumerate(sorted(cuts)):
        axes = figure.add_axes((number / len(cuts), 0, 0.62 / len(cuts), 0.3))
        faces = draw_cut(axes, pieces, height)
        places = [(1.1 * radius, share * radius) for share in (-0.7, 0, 0.7)]
        name_parts(axes, {name: faces[name] for name in names}, places)
        axes.set_title(f"cut across, {height - face:.0f} mm from the motor", fontsize=10.5)
    return image_of(figure)


def explained_mesh(design):
    """Return the first disc among its pins, with the manual's terms, and one turn of the input."""
    shown = ("pin_wheel", "ring_pin", "disc_1", "disc_bearing", "output_pin", "eccentric_shaft")
    lobes, throw = design.pins - 1, design.eccentricity
    circle, pin = design.pin_circle_diameter / 2, design.pin_diameter / 2
    edge = design.figures()["outer_diameter"] / 2

    def draw(axes, angle):
        pieces = [p for p in placed(design, angle) if p[0] in shown]
        disc = next(body for name, _, body in pieces if name == "disc_1")
        return draw_cut(axes, pieces, sum(disc.bounding_box()[2::3]) / 2)

    def on_disc(pitches, angle=0.0, inside=0.0):
        """Return the point of the outline that lies so many lobes on from the root on +X."""
        t = math.tau * pitches / lobes
        ring, crank = cmath.rect(circle, t), cmath.rect(throw, design.pins * t)
        outward = ring - design.pins * crank
        own = ring - crank - (pin + inside) * outward / abs(outward)
        turn = math.radians(angle)
        point = cmath.rect(throw, turn) + own * cmath.rect(1, -turn / lobes)
        return point.real, point.imag

    figure = Figure((11.5, 8))
    axes = figure.add_axes((0.25, 0.34, 0.5, 0.66))
    faces = draw(axes, 0)
    axes.add_patch(Circle((0, 0), circle, fill=False, color=INK, linestyle="-.", linewidth=0.7))
    axes.plot([0, throw], [0, 0], "-|", color=INK, markersize=9, linewidth=1.5)

    def nearest(name, x, y):
        centres = (polygon.centroid.coords[0] for polygon in faces[name])
        return min(centres, key=lambda centre: math.dist(centre, (x, y)))

    bearing = max(polygon.bounds[3] for polygon in faces["disc_bearing"])
    between_pins = cmath.rect(circle, math.tau * (design.pins // 3 + 0.5) / design.pins)
    in_wall = cmath.rect((circle + edge) / 2, math.tau * (design.pins // 3 - 0.5) / design.pins)
    output_pin = nearest("output_pin", edge, -edge)
    # The text, the point that it names, its side of the drawing, and its height.
    labels = [
        ("tip of a lobe", on_disc(1.5), 1, 0.85),
        ("flank", on_disc(0.7), 1, 0.45),
        ("root", on_disc(0), 1, 0.1),
        ("output pin, in a hole that is\nwider by twice the eccentricity", output_pin, 1, -0.4),
        ("ring pin", nearest("ring_pin", edge / 2, -edge), 1, -0.85),
        ("pin wheel, the fixed ring", (in_wall.real, in_wall.imag), -1, 1),
        ("pin circle", (between_pins.real, between_pins.imag), -1, 0.75),
        ("disc bearing", (throw - 0.66 * bearing, 0.66 * bearing), -1, 0.45),
        ("eccentricity: from the input's\naxis to the centre of the cam", (0, 0), -1, 0.15),
        ("cam, on the input shaft", (throw, -2.3 * throw), -1, -0.4),
        ("disc", on_disc(-2.5, inside=2 * throw), -1, -0.85),
    ]
    for text, point, side, height in labels:
        point_at(axes, text, point, (side * (edge + 3), height * edge), fontsize=11)

    angles = (0, 90, 180, 270, 360)
    for number, angle in enumerate(angles):
        axes = figure.add_axes((number / len(angles), 0, 0.96 / len(angles), 0.27))
        draw(axes, angle)
        axes.plot(*on_disc(2.5, angle, inside=1.6 * throw), "o", color=INK, markersize=5)
        tip = cmath.rect(0.36 * circle, math.radians(angle))
        arrow = {"arrowstyle": "-|>", "color": INK, "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", (tip.real, tip.imag), (0, 0), arrowprops=arrow)
        axes.set_title(f"input {angle}°, disc {-angle / lobes:.0f}°".replace("-", "\u2212"))
    return image_of(figure)
