"""The user's own CadQuery work on a design's parts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from cadgears.core.findings import DesignError, Finding, refusal
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Part
from cadgears.core.swapping import with_parts
from cadgears.export.product import part_named
from cadgears.geometry.shapes import Edited, Sculpted, Sphere

if TYPE_CHECKING:
    import cadquery as cq

_GUIDE = """\
{name} was edited in CadQuery.

Its STEP, STL, 3MF, GLB, DXF and SVG files have the edit. Its drawing shows the edit, but has only
the dimensions of the plain part. Its profile points and tool paths are the plain part's.
design.toml cannot hold an edit: keep the script that made it.
"""
_SIMPLIFIED_SHARE = 0.25
"""The share of a mesh's spare tolerance that simplifying it may use. Chosen on the safe side."""
_MOST_LOCATED = 4
"""If an edit leaves several solids, the message says where this many of them lie."""


@dataclass(frozen=True, eq=False)
class Edit:
    """One edit by the user: a function that takes the named part's solid and changes it."""

    part: str
    function: Callable[[cq.Solid], Any]


def with_edits(mechanism: Mechanism, edits: Sequence[Edit]) -> Mechanism:
    """Return the mechanism with the edits made in order, or raise `DesignError`."""
    changes = {}
    for name in dict.fromkeys(edit.part for edit in edits):
        part = part_named(mechanism, name)
        changes[part] = _edited(part, [edit.function for edit in edits if edit.part == name])
    jigs = {old.name: new for old, new in changes.items() if old not in mechanism.parts}
    plain_jigs = mechanism.jigs
    return replace(
        with_parts(mechanism, changes), jigs=lambda: [jigs.get(j.name, j) for j in plain_jigs()]
    )


def _edited(part: Part, functions: Sequence[Callable[[cq.Solid], Any]]) -> Part:
    """Return the part with the functions applied to its solid, in order."""
    from cadgears.cad.kernel import load_kernel

    load_kernel()
    from cadgears.cad.solids import solid
    from cadgears.cad.tessellation import tessellated
    from cadgears.verify import spatial
    from cadgears.verify.edit_layers import as_slabs, layers_of

    plain = part.shape
    if isinstance(plain, Sphere):
        raise _unusable(part, "is refused: a ball is all working surface", "Edit another part.")
    body = solid(plain)
    before = body.Volume()
    for function in functions:
        body = _one_solid(part, function(body))

    def mesh(tolerance: float) -> Any:
        """Return the edited part's mesh.

        Meshing is slow, so a coarse mesh is simplified from the fine one that the proofs need.
        """
        if tolerance <= spatial.TOLERANCE:
            return fine_mesh(tolerance)
        spare = tolerance - spatial.TOLERANCE
        return fine_mesh(spatial.TOLERANCE).simplify(_SIMPLIFIED_SHARE * spare)

    @cache
    def fine_mesh(tolerance: float) -> Any:
        try:
            return tessellated(body, tolerance)
        except ValueError as error:
            fix = "Let the pieces that it joins overlap a little."
            raise _unusable(part, f"gave a solid that cannot be meshed: {error}", fix) from None

    shape: Edited = Edited(
        blank=plain.blank if isinstance(plain, Sculpted) else plain,
        solid=body.copy,
        mesh=mesh,
        plain=plain,
        slabs=cache(lambda: as_slabs(layers_of(shape))),
    )
    description, *notes = (words.rstrip(".") for words in (part.description, *part.notes))
    return replace(
        part,
        shape=shape,
        description=description,
        notes=(*notes, "edited in CadQuery"),
        guide="\n".join(filter(None, [_GUIDE.format(name=part.name), part.guide])),
        mass=None if part.mass is None else part.mass * body.Volume() / before,
    )


def _one_solid(part: Part, result: Any) -> cq.Solid:
    """Return the one valid solid that an edit gave, or raise `DesignError`."""
    import cadquery as cq

    refuse = partial(_unusable, part)
    if isinstance(result, cq.Workplane):
        try:
            result = result.findSolid()
        except ValueError:
            raise refuse("gave a Workplane with no solid", "Return the changed solid.") from None
    if not isinstance(result, cq.Shape):
        fix = "Return the changed solid, or a Workplane that holds it."
        raise refuse(f"gave {type(result).__name__}, which is no CadQuery shape", fix)
    solids = result.Solids()
    if len(solids) != 1:
        centres = ", ".join(
            "({:.1f}, {:.1f}, {:.1f})".format(*s.Center().toTuple()) for s in solids[:_MOST_LOCATED]
        )
        fix = "Let what it adds overlap the part, and let no cut part it in two."
        raise refuse(f"gave {len(solids)} solids" + f", about {centres}" * bool(solids), fix)
    if not solids[0].isValid():
        fix = "Avoid faces that only touch, and fillets larger than their faces."
        raise refuse("gave a solid that fails the kernel's validity check", fix)
    return solids[0].copy()


def _unusable(part: Part, what: str, fix: str) -> DesignError:
    return refusal("BAD_EDIT", part.name, None, f"The edit of {part.name} {what}.", fix)


def edited_names(edits: Sequence[Edit]) -> str:
    return ", ".join(dict.fromkeys(edit.part for edit in edits))


def edit_note(edits: Sequence[Edit]) -> Finding:
    """Return the note that says which results include the edits, and which do not."""
    return Finding(
        code="EDITED",
        severity="info",
        field="",
        value=None,
        message=f"Edited in CadQuery: {edited_names(edits)}. The solids, meshes, mass and proofs "
        "have the edits. The design file, the sizes among the figures, the ratings and the "
        "drawings' dimensions are those of the plain parts.",
        fix="Keep the script with the files, and judge the strength of what it cuts away.",
    )
