"""Draw the pictures of the README and the manual again, into docs/images.

    uv run python -m docs.pictures [NAME ...]

The views of parts need what render.py needs, those of pages need Chromium, and the drawing needs
pdftoppm (Debian: poppler-utils).
"""

import io
import runpy
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image, ImageChops, ImageOps

import cadgears as cg
from cadgears import curves
from cadgears.cad.tessellation import tessellated
from cadgears.core.results import Plot
from cadgears.design.derived import mechanism_of, part_of, product_of
from cadgears.export.drawing.part import part_drawing
from cadgears.export.plots import picture
from cadgears.families.cycloidal.layout import loads_of
from cadgears.stages.pin.mesh_plots import flank_plot
from docs.diagrams import explained_mesh, named_section
from docs.render import bodies, render
from tests.chromium import chromium, serving, settle

ROOT = Path(__file__).parents[1]
IMAGES = ROOT / "docs" / "images"
LARGEST = 60_000
"""Bytes."""


def worked(name, **changes):
    return cg.load(ROOT / "assemblies" / f"{name}.toml").replace(**changes)


def trimmed(image, margin=0):
    box = ImageChops.invert(image).getbbox()
    return ImageOps.expand(image.crop(box), margin, "white")


def view(
    design, height=420, azimuth=25, elevation=30, lying=False, through=None, beside=(), **choices
):
    """Return the design's parts, without what lies above the middle of the leaf `through`.

    `beside` holds further (colour, mesh) pairs. `render.bodies` takes the other choices.
    """
    coloured = [*bodies(mechanism_of(design), **choices), *beside]
    if through:
        ((_, leaf),) = bodies(mechanism_of(design), parts=[through])
        height_of_cut = sum(leaf.bounding_box()[2::3]) / 2
        cut = [
            (colour, body.trim_by_plane((0, 0, -1), -height_of_cut)) for colour, body in coloured
        ]
        coloured = [(colour, body) for colour, body in cut if not body.is_empty()]
    if lying:
        coloured = ((colour, body.rotate((0, 90, 0))) for colour, body in coloured)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "view.png")
        render(coloured, path, azimuth, elevation, (6 * height, 2 * height), line=1.7)
        return trimmed(Image.open(path).convert("RGB")).reduce(2)


def arm():
    script = runpy.run_path(str(ROOT / "assemblies" / "arm_joint.py"))
    link = script["arm"].objects["link"]
    body = tessellated(link.obj.findSolid().moved(link.loc), 0.02)
    return view(script["drive"], 380, angle=400, beside=[((0.85, 0.85, 0.85), body)])


def plotted(plot):
    return Image.open(io.BytesIO(picture(plot, "png"))).convert("RGB")


def plot_of(design, name):
    return plotted(next(plot for plot in design._plots() if plot.name == name))


def flank_loads():
    drive = cg.CycloidalDrive(
        pins=8,
        pin_circle_diameter=100,
        pin_diameter=14,
        eccentricity=5,
        thickness=15,
        discs=1,
        pin_style="integral",
        duty={"friction": 0.05},
    )
    cases = {"full profile": None, "active_steps = 2": 2, "active_steps = 1": 1}
    loads = {
        title: loads_of(drive.replace(active_steps=n))(150, 1500) for title, n in cases.items()
    }
    return plotted(flank_plot({title: found.meshes[0] for title, found in loads.items()}))


def ball_tracks():
    tracks, profile, *_ = worked("ball_5_to_1")._plots()
    panels = [*tracks.panels, profile.panels[0]]
    return plotted(replace(tracks, title="", panels=panels, columns=2))


def row(*images, gap=36):
    height = max(image.height for image in images)
    sheet = Image.new("RGB", (sum(image.width + gap for image in images), height), "white")
    left = 0
    for image in images:
        sheet.paste(image, (left, (height - image.height) // 2))
        left += image.width + gap
    return trimmed(sheet, 12)


def tile(image):
    """Return a picture for the README's gallery; all are one size."""
    return ImageOps.expand(ImageOps.pad(image, (300, 240), Image.LANCZOS, "white"), 10, "white")


def screenshot(address, size, prepare):
    with chromium() as browser:
        page = browser.new_page(
            viewport={"width": size[0], "height": size[1]}, reduced_motion="reduce"
        )
        page.set_default_timeout(120_000)
        page.goto(address)
        prepare(page)
        return ImageOps.expand(
            Image.open(io.BytesIO(page.screenshot())).convert("RGB"), 1, "#c3cbd5"
        )


def studio():
    def prepare(page):
        settle(page)
        page.get_by_label("Input angle").fill("40")
        page.get_by_label("Input angle").blur()
        page.wait_for_selector(".forces[d^=M]")

    with serving(worked("flat_nema17"), "flat_nema17") as server:
        return screenshot(server.url, (1240, 700), prepare)


def report():
    def prepare(page):
        page.wait_for_selector("html[data-drawn]")
        page.evaluate("scrollTo(0, document.getElementById('assembly').offsetTop - 16)")

    with tempfile.TemporaryDirectory() as folder:
        worked("flat_nema17").export(folder, "stl")
        return screenshot(Path(folder, "report.html").as_uri(), (900, 585), prepare)


def opened(name, **choices):
    """Return a worked design in section, beside its exploded view."""
    design = worked(name)
    apart = view(design, 300, 27, 14, lying=True, explode=1, **choices)
    return row(view(design, 300, section=True), apart)


def across(name, leaf, **choices):
    return tile(view(worked(name), elevation=55, through=leaf, **choices))


def rolling_curves():
    shown = [
        *(curves.Epicycloid(base_radius=30, rolling_radius=10, arm=arm) for arm in (7, 10, 16)),
        curves.Pericycloid(base_radius=30, rolling_radius=45, arm=102),
        *(curves.Hypocycloid(base_radius=40, rolling_radius=8, arm=arm) for arm in (5, 8, 14)),
        curves.Involute(base_radius=8),
    ]
    figure, data = Figure((10, 5.2), layout="constrained"), io.BytesIO()
    for curve, axes in zip(shown, figure.subplots(2, 4).flat, strict=True):
        axes.plot(*curve.points().T, color="black", linewidth=1.3)
        for distance, colour in ((6, "#b5332b"), (-6, "#1f5fa8")):
            for contour in curve.equidistant(distance):
                axes.plot(*contour.points().T, color=colour, linewidth=0.9)
        axes.set_title(f"{type(curve).__name__} {getattr(curve, 'form', '')}", fontsize=10)
        axes.set_aspect("equal", "datalim")
        axes.set_axis_off()
    figure.savefig(data, format="png", dpi=100)
    return Image.open(data).convert("RGB")


def uncovered(name, hide, **choices):
    return row(view(worked(name), 440, hide=hide, **choices))


def drawing():
    design = cg.CycloidalDrive(
        pins=12,
        pin_circle_diameter=90,
        pin_diameter=10,
        eccentricity=2.5,
        thickness=8,
        process="cnc",
        motor="nema23",
    )
    pdf = part_drawing(product_of(design), part_of(design, "disc_1"))
    command = ["pdftoppm", "-r", "200", "-gray", "-png"]
    png = subprocess.run(command, input=pdf, capture_output=True, check=True).stdout
    sheet = Image.open(io.BytesIO(png)).resize((1400, 990), Image.LANCZOS)
    return sheet.convert("RGB").point(lambda grey: round(grey / 51) * 51)


def gears():
    pair = cg.CycloidalGears(module=2, pinion_teeth=10, wheel_teeth=24, thickness=6, process="fdm")
    designs = pair.replace(kind="internal"), pair.replace(kind="rack", wheel_teeth=10)
    views = [view(design, elevation=55) for design in designs]
    views.append(view(worked("clock_lantern", wheel_teeth=24), elevation=35))
    return row(*map(tile, views), across("roots_blower", "pinion", angle=30), gap=0)


def clock_teeth():
    panels = []
    for leaves, roots, radius in ((6, "square", None), (8, "round", None), (12, "filleted", 0.5)):
        keys = {"pinion_teeth": leaves, "roots": roots, "root_radius": radius, "pinion_bore": 0}
        pair = worked("clock_pair", **keys)
        panel = next(iter(pair._plots())).panels[0]
        panels.append(replace(panel, title=f"{leaves} leaves, {roots} roots"))
    return plotted(Plot("clock", "", panels, 3))


def planet_mechanisms():
    names = ("polygon_turning", "paper_cutter", "tines", "riveting")
    panels = [
        replace(next(iter(cg.PlanetMechanism(application=name)._plots())).panels[0], title=name)
        for name in names
    ]
    paths = plotted(Plot("paths", "", panels, 2))
    return row(
        view(worked("planet_feeder"), 330, elevation=40, angle=40), ImageOps.scale(paths, 0.65)
    )


def identified_scan():
    from benchmarks.identify import save, scan

    disc = cg.CycloidalDisc(**cg.CycloidalDisc._example | {"process": "exact", "clearance": 0.1})
    region = part_of(disc, "disc_1").shape.add[0].region
    points = scan([loop.points(1e-4) for loop in (region.outer, *region.holes)], 1200, 0.02)
    with tempfile.TemporaryDirectory() as folder:
        found = cg.identify(save(Path(folder) / "scan.csv", points), pin_diameter=6)
        return Image.open(found.outline_fit.plot(Path(folder) / "fit.png")).convert("RGB")


def mesh():
    drive = cg.CycloidalDrive(
        pins=10, pin_circle_diameter=80, pin_diameter=8, eccentricity=2.6, thickness=6
    )
    return row(explained_mesh(drive))


PICTURES = {
    "mesh": mesh,
    "parts": lambda: row(named_section(worked("flat_nema17"))),
    "headline": lambda: row(
        view(worked("flat_nema17"), 330, section=True, hide=["motor"]),
        view(worked("flat_nema17"), 350, 32, 14, lying=True, explode=1, hide=["motor*"]),
    ),
    "gallery-cycloidal": lambda: across("hollow_joint", "disc_1"),
    "gallery-compound": lambda: tile(view(worked("compound_225", motor=None), section=True)),
    "gallery-ball": lambda: tile(
        view(worked("ball_5_to_1"), parts=["ball", "outer_cam", "inner_cam_*", "*input_shaft"])
    ),
    "gallery-wankel": lambda: across("printed_wankel", "rotor", angle=50),
    "gallery-gerotor": lambda: across("gerotor_pump", "inner_rotor"),
    "cycloidal": lambda: opened("printed_nema17"),
    "flat": lambda: row(
        view(worked("flat_nema17"), 420, 0, 10, section=True, hide=["motor"]),
        view(worked("published_jeong"), 420, 0, 10, section=True),
    ),
    "plates": lambda: opened("laser_cut_nema17", hide=["motor"]),
    "actuators": lambda: row(
        view(worked("leg_actuator"), 400, 0, 0, section=True),
        view(worked("leg_actuator"), 400, 25, -30),
        view(worked("cross_roller_actuator"), 400, 0, 0, section=True),
    ),
    "compound": lambda: opened("compound_225"),
    "disc": lambda: row(
        view(worked("small_disc"), 360, elevation=55),
        view(worked("small_disc", profile="hypo", discs=1, bore=4), 360, elevation=55),
    ),
    "identify": identified_scan,
    "gears": gears,
    "clock-teeth": clock_teeth,
    "planet-mechanisms": planet_mechanisms,
    "gallery-gears": lambda: across("roots_blower", "pinion", angle=30),
    "gallery-path": lambda: tile(view(worked("planet_feeder"), elevation=50, angle=40)),
    "wankel": lambda: uncovered(
        "printed_wankel", ["front_plate", "crank", "plate_screw"], angle=60, elevation=50
    ),
    "gerotor": lambda: uncovered("gerotor_pump", ["cover*", "shaft_seal"], elevation=58),
    "gerotor-section": lambda: view(
        worked("gerotor_pump", bore=20), 360, azimuth=8, elevation=12, section=True
    ),
    "curves": rolling_curves,
    "drawing-disc": drawing,
    "flank-loads": flank_loads,
    "life": lambda: plot_of(worked("flat_nema17"), "life"),
    "ball-drive": lambda: row(
        view(worked("ball_5_to_1"), 400, parts=["ball", "outer_cam", "inner_cam_*", "input_shaft"]),
        view(worked("ball_5_to_1"), 400, 0, 12, section=True, angle=180),
    ),
    "ball-caged": lambda: opened("ball_caged_nema17"),
    "ball-tracks": ball_tracks,
    "arm": arm,
    "studio": studio,
    "report": report,
}


def save(image, path):
    """Write a PNG with as many colours as `LARGEST` allows."""
    for colours in (255, 192, 128, 96, 64, 48, 32):
        packed = image.quantize(colours, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
        palette = packed.getpalette()
        for start in range(0, len(palette), 3):  # averaging leaves the paper a little grey
            if min(palette[start : start + 3]) >= 251:
                palette[start : start + 3] = 255, 255, 255
        packed.putpalette(palette)
        packed.save(path, optimize=True)
        if path.stat().st_size <= LARGEST:
            return
    raise SystemExit(f"{path} stays over {LARGEST} bytes; draw it smaller.")


def main(names):
    if unknown := set(names) - PICTURES.keys():
        raise SystemExit(f"There is no picture {unknown.pop()}. Choose from {', '.join(PICTURES)}.")
    for name in names or PICTURES:
        path = IMAGES / f"{name}.png"
        save(PICTURES[name](), path)
        print(path.relative_to(ROOT), path.stat().st_size, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
