"""STEP, without the time stamp and counters that would make each export differ."""

import errno
import itertools
import re
import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

import cadquery as cq
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_Cone, GeomAbs_Cylinder, GeomAbs_Plane, GeomAbs_SurfaceOfExtrusion

from cadgears.cad.topology import faces_of

_SINGLY_CURVED = GeomAbs_Plane, GeomAbs_Cylinder, GeomAbs_Cone, GeomAbs_SurfaceOfExtrusion
_END = b"END-ISO-10303-21;"
_COLOURING = b"MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION"
_REFERENCE = rb"#(\d+)"
_HEADER = "FILE_NAME('{}','1970-01-01T00:00:00',(''),(''),'Open CASCADE','cadgears','');"


def part_step(name: str, solid: cq.Solid) -> bytes:
    """Return one solid as a STEP file, whose product has this name."""
    data = _written(name, lambda path: solid.exportStep(path, write_pcurves=_is_curved(solid)))
    product = f"PRODUCT('{_literal(name)}','{_literal(name)}','',(".encode()
    return re.sub(rb"PRODUCT\([^(]*\(\s*(#\d+)\s*\)\s*\)", lambda m: product + m[1] + b"))", data)


def assembly_step(assembly: cq.Assembly, parts: Mapping[str, str]) -> bytes:
    """Return an assembly as a STEP file.

    `parts` gives each leaf's part name. Without it, a shared solid would be named for its first
    leaf.
    """

    def renamed(match: re.Match[bytes]) -> bytes:
        name = parts.get(match[1].decode())
        return f"PRODUCT('{_literal(name)}','{_literal(name)}'".encode() if name else match[0]

    solids = {id(child.obj): child.obj for child in assembly.children}
    curved = any(_is_curved(solid) for solid in solids.values() if isinstance(solid, cq.Shape))
    data = _written(assembly.name, lambda path: assembly.export(path, "STEP", write_pcurves=curved))
    data = re.sub(rb"PRODUCT\(\s*'(\w+)',\s*'\1'", renamed, data)
    numbers = itertools.count(1)
    usage = rb"(NEXT_ASSEMBLY_USAGE_OCCURRENCE\()\s*'\d+'"
    return _colours_in_order(re.sub(usage, lambda m: m[1] + b"'%d'" % next(numbers), data))


def _is_curved(solid: cq.Shape) -> bool:
    """Whether the solid has a doubly curved face.

    Only a doubly curved face needs its edges in its own parameters, which doubles the file.
    """
    kinds = (BRepAdaptor_Surface(face, False).GetType() for face in faces_of(solid))
    return any(kind not in _SINGLY_CURVED for kind in kinds)


def _colours_in_order(data: bytes) -> bytes:
    """Return a STEP file with its colours in a fixed order, so that builds repeat exactly.

    The kernel ends the file with the colours, in the order of their addresses in memory.
    They are numbered afresh, by the solid that each one paints.
    """
    first = re.search(rb"#(\d+) =\s*" + _COLOURING, data)
    if not first:
        return data
    end = data.rindex(b"ENDSEC;")
    text = re.sub(rb"\s*\n\s*", b"", data[first.start() : end])
    records = {int(key): body for key, body in re.findall(rb"#(\d+) = ?([^;]*;)", text)}

    def reached(key: int) -> Iterator[int]:
        """Yield a record's number, and those of all that it refers to."""
        yield key
        for other in re.findall(_REFERENCE, records.get(key, b"")):
            yield from reached(int(other))

    roots = [key for key, body in records.items() if body.startswith(_COLOURING)]
    roots.sort(key=lambda root: [key for key in reached(root) if key not in records])
    order = dict.fromkeys(k for root in (*roots, *records) for k in reached(root) if k in records)
    numbers = {key: number for number, key in enumerate(order, int(first[1]))}
    lines = b"".join(b"#%d = %s\n" % (key, records[key]) for key in order)
    lines = re.sub(_REFERENCE, lambda m: b"#%d" % numbers.get(int(m[1]), int(m[1])), lines)
    return data[: first.start()] + lines + data[end:]


def _written(name: str, export: Callable[[str], object]) -> bytes:
    """Return the bytes that `export` writes to a file.

    The kernel writes only to files, and raises nothing when it cannot.
    """
    with tempfile.TemporaryDirectory(prefix="cadgears-") as folder:
        path = Path(folder, "out.step")
        export(str(path))
        data = path.read_bytes().replace(b"\r\n", b"\n") if path.exists() else b""
    if not data.rstrip().endswith(_END):
        raise OSError(errno.EIO, "The STEP file came out incomplete; is the disk full?", folder)
    header = _HEADER.format(_literal(name)).encode()
    return re.sub(rb"FILE_NAME\(.*?\);", lambda _: header, data, count=1, flags=re.DOTALL)


def _literal(text: str) -> str:
    """Escape text for a STEP string."""
    return re.sub(
        r"[^ -~]+",
        lambda match: f"\\X2\\{match[0].encode('utf-16-be').hex().upper()}\\X0\\",
        text.replace("\\", "\\\\").replace("'", "''"),
    )
