"""One disc, saved in the many ways that programs and people save it."""

import ezdxf
import numpy as np
import pytest
import trimesh
from manifold3d import CrossSection, Manifold

import cadgears as cg
from cadgears.spares import from_dxf, reading
from tests.spares.outlines import flank, ring, turn
from tests.spares.test_identify import holes_of, mesh_of, refusal

DISC = flank(12, 60, 6, 1.5, 440)
CENTRES = 17 * np.exp(1j * turn(6))
MESH, HOLES = (12, 60, 6, 1.5), (15, 6, 9, 34)


def xy(points):
    return [(z.real, z.imag) for z in points]


def bulges(points):
    """Return (x, y, bulge) rows for arcs through each three points of a closed curve."""
    start, middle, end = points[::2], points[1::2], np.roll(points[::2], -1)
    sizes = np.tan(np.angle((end - middle) / (middle - start)) / 2)
    return [(*at, size) for at, size in zip(xy(start), sizes, strict=True)]


def as_lines(space, points):
    for ends in zip(xy(points), xy(np.roll(points, 1)), strict=True):
        space.add_line(*ends)


def as_arcs(space, points):
    line = space.add_lwpolyline(bulges(points), "xyb", close=True)
    line.explode()


def as_block(space, points):
    space.doc.blocks.new("LOBE").add_spline(xy(points[:41] / 2))
    for k in range(11):
        space.add_blockref("LOBE", (0, 0), {"rotation": 360 * k / 11, "xscale": 2, "yscale": 2})


WAYS = {
    "lines": as_lines,
    "arcs": as_arcs,
    "bulges": lambda space, points: space.add_lwpolyline(bulges(points), "xyb", close=True),
    "old polyline": lambda space, points: space.add_polyline2d(bulges(points), "xyb", close=True),
    "spline": lambda space, points: space.add_cad_spline_control_frame(xy([*points, points[0]])),
    "blocks": as_block,
}


def drawing(path, way="bulges", unit=1.0, code=4, form="asc"):
    document = ezdxf.new(units=code)
    space = document.modelspace()
    WAYS[way](space, DISC / unit)
    for at, size in [(0j, 15), *((at, 9) for at in CENTRES), (0j, 34)]:
        space.add_circle(xy([at / unit])[0], size / 2 / unit)
    space.add_lwpolyline(xy(90 / unit * np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])), close=True)
    space.add_text("Disc")
    document.saveas(path, fmt=form)
    return path


@pytest.mark.parametrize("way", WAYS)
def test_a_dxf_is_read_whatever_draws_the_outline(way, tmp_path):
    disc = cg.identify(drawing(tmp_path / "disc.DXF", way))
    assert (mesh_of(disc), holes_of(disc)) == (MESH, HOLES)
    assert "left out: 1" in disc.outline_fit.notes[-1]


def test_a_dxf_has_its_unit_unless_that_is_absurd_or_overruled(tmp_path):
    path = tmp_path / "disc.dxf"
    assert mesh_of(cg.identify(drawing(path, unit=25.4, code=1, form="bin"))) == MESH
    assert "mm are taken" in cg.identify(drawing(path, code=6)).outline_fit.notes[1]
    assert refusal(drawing(path, unit=25.4, code=0)).field == "units"
    path.write_bytes(b" \r".join(path.read_bytes().splitlines()))
    assert mesh_of(cg.identify(path, units="in")) == MESH


@pytest.mark.parametrize(
    ("kind", "angles", "height"),
    [("stl", (90, 0, 0), 5), ("stl_ascii", (31, 57, 11), 5), ("stl", (0, 90, 20), 70)],
)
def test_an_stl_is_read_in_any_plane(kind, angles, height, tmp_path):
    holes = [ring(15, count=24), *(ring(9, at, 24) for at in CENTRES)]
    section = CrossSection([xy(DISC), *(xy(hole[::-1]) for hole in holes)])
    body = Manifold.extrude(section, height).rotate(angles).translate((40, -7, 3)).to_mesh()
    trimesh.Trimesh(body.vert_properties, body.tri_verts).export(tmp_path / "disc.stl", kind)
    disc = cg.identify(tmp_path / "disc.stl")
    assert (mesh_of(disc), holes_of(disc), disc.thickness) == (MESH, HOLES, height)


@pytest.mark.parametrize(
    ("line_end", "encoding"), [("\r", "ascii"), ("\r\r\n", "utf-8-sig"), ("\r\n", "utf-16")]
)
@pytest.mark.parametrize("ending", ["stl", "dxf"])
def test_text_formats_are_read_in_any_encoding_and_line_end(ending, line_end, encoding, tmp_path):
    path = tmp_path / f"disc.{ending}"
    if ending == "stl":
        body = Manifold.extrude(CrossSection([xy(DISC[::4])]), 5).to_mesh()
        trimesh.Trimesh(body.vert_properties, body.tri_verts).export(path, "stl_ascii")
    else:
        drawing(path)
    clean = reading.read_traces(path, None)
    path.write_bytes(path.read_text().replace("\n", line_end).encode(encoding))
    curves = reading.read_traces(path, None).curves
    assert np.array_equal(np.concatenate(curves), np.concatenate(clean.curves))


def test_a_spreadsheets_error_is_not_dropped_in_silence_as_a_comment_is(tmp_path):
    path = tmp_path / "disc.csv"
    rows = "".join(f"{x:.5f},{y:.5f}\n" for x, y in xy(DISC))
    path.write_text(f"# Scan!\nx,y\n#N/A,1\n{rows}#DIV/0!,2\n")
    assert "left out: 2. The first is line 3." in reading.read_traces(path, 1).notes[0]


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("", "{x:.5f} {y:.5f}"),
        ("\ufeffDisc 7, measured\r\n\r\nNo;Y;X\r\n", "{k};{y_comma};{x_comma}\r"),
        ('"X (in)","Y (in)"\n', '"{x_inch:.6f}","{y_inch:.6f}",'),
        ("# scan\n", "{x:.5f}\t7\t{y:.5f}"),
        ("", "{k},{x:.5f},{y:.5f}"),
    ],
)
def test_points_are_read_as_people_save_them(head, row, tmp_path):
    rows = (
        row.format(
            k=k,
            x=x,
            y=y,
            x_comma=f"{x:.5f}".replace(".", ","),
            y_comma=f"{y:.5f}".replace(".", ","),
            x_inch=x / 25.4,
            y_inch=y / 25.4,
        )
        for k, (x, y) in enumerate(xy(DISC), 1)
    )
    (tmp_path / "disc.csv").write_bytes((head + "\n".join(rows)).encode())
    assert mesh_of(cg.identify(tmp_path / "disc.csv")) == MESH


def test_a_spreadsheets_unicode_text_is_read(tmp_path):
    rows = "".join(f"{x}\t{y}\r\n" for x, y in xy(DISC))
    (tmp_path / "disc.txt").write_bytes(f"x\ty\r\n{rows}".encode("utf-16"))
    assert mesh_of(cg.identify(tmp_path / "disc.txt")) == MESH


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.csv", b"", "empty"),
        ("a.csv", b"x,y\n1,2\n3,nan\n", "Line 3"),
        ("a.csv", b"x,y\nn/a,2\n3,4\n", "Line 2"),
        ("a.csv", b"1,5,2,5\n3,5,4,5\n", "4 columns"),
        ("a.csv", b"PK\3\4\0\0", "not a text file"),
        ("a.csv", b"1,2\n", "30 points"),
        ("a.csv", b"".join(b"%d,%d\n" % (k, k) for k in range(50)), "no cycloid"),
        ("a.dxf", b"not a drawing\nat all\n", "DXF"),
        ("a.stl", b"solid nothing\nendsolid\n", "STL"),
        ("a.step", b"ISO-10303-21;", ".step"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_names_the_cause(name, data, words, tmp_path):
    (tmp_path / name).write_bytes(data)
    assert words in refusal(tmp_path / name).message


def test_a_file_past_a_limit_is_refused(tmp_path, monkeypatch):
    with (tmp_path / "large.dxf").open("wb") as file:
        file.truncate(reading.LARGEST_FILES[".dxf"] * 10**6 + 1)
    assert refusal(tmp_path / "large.dxf").code == "FILE_TOO_LARGE"
    monkeypatch.setattr(from_dxf, "MOST_ENTITIES", 20)
    assert refusal(drawing(tmp_path / "blocks.dxf", "blocks")).code == "FILE_TOO_LARGE"
