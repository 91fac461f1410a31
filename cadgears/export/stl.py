"""Binary STL."""

import struct

import numpy as np

from cadgears.cad.triangles import Triangles

_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_HEADER_BYTES = 80
"""The length of the text that opens the file, as the format fixes it."""


def stl(name: str, mesh: Triangles) -> bytes:
    records = np.zeros(len(mesh.faces), _RECORD)
    normals = mesh.vector_areas()
    records["normal"] = normals / np.linalg.norm(normals, axis=1, keepdims=True)
    records["corners"] = mesh.vertices[mesh.faces]
    header = f"cadgears {name}, in mm".encode("ascii", "replace").ljust(_HEADER_BYTES)
    return struct.pack(f"<{_HEADER_BYTES}sI", header, len(records)) + records.tobytes()
