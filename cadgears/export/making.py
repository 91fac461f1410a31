"""Makes and measures the parts of a build, and writes their files into memory.

The work falls into two shares, so that another process can take one: the solids, or in a build
that needs none, the proofs of motion. This module loads the CAD kernel only for the solids.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from cadgears.cad.kernel import load_kernel
from cadgears.core.findings import DesignError
from cadgears.core.parts import Part
from cadgears.export.formats import FORMATS, Files
from cadgears.export.product import Product, part_named
from cadgears.geometry.shapes import Edited, Sculpted
from cadgears.verify.result import Measurement
from cadgears.verify.run import (
    Built,
    faults_of_edits,
    measure_mesh,
    measure_sections,
    measure_solid,
    require,
)
from cadgears.verify.soundness import MeshVolume

Progress = Callable[[str], None]


@dataclass
class Made:
    """What a share of the work gave: its measurements, and what each format wrote."""

    measurements: list[Measurement]
    written: dict[str, list[tuple[str, bytes] | Measurement]] = field(default_factory=dict)


Share = Callable[[Product, Progress], Made]
"""Work that can be sent to another process."""
Aside = Callable[[Share], Callable[[], Made]]
"""A function that starts a share in another process, and returns a function that waits for it."""


def make(
    product: Product, parts: Sequence[Part], whole: bool, progress: Progress, aside: Aside | None
) -> Callable[[], Made]:
    """Do this process's share of a build, and return a function that collects both shares.

    Both raise `DesignError` if a measurement fails. Without `aside`, all is done in this process.
    """
    start = aside or partial(_do_here, product, progress)
    tolerance, formats = product.mesh_tolerance, product.formats
    if any(isinstance(part.shape, Edited) for part in product.mechanism.parts):
        progress("Measuring the edits")
        if faults := faults_of_edits(product.mechanism, tolerance):
            raise DesignError(faults)
    of_solids = [key for key in formats if FORMATS[key].of_solids]
    # A sculpted part has no exact sections, so its mesh's volume is checked against its solid.
    need_solids = {part.name for part in parts if of_solids or isinstance(part.shape, Sculpted)}
    waits = [] if need_solids else [start(_motion)]

    built = [Built(part, tolerance) for part in parts]
    made = Made([])
    volumes = {}
    for number, item in enumerate(built, 1):
        progress(f"Meshing and measuring {item.part.name} ({number} of {len(parts)})")
        volume = MeshVolume.of(item.mesh, tolerance)
        made.measurements += measure_mesh(item, tolerance)
        if item.part.name in need_solids:
            volumes[item.part.name] = volume
        else:
            made.measurements.append(measure_sections(item, volume))
    require(made.measurements)
    if need_solids:
        waits = [
            start(partial(_solids, volumes, formats, whole)),
            _do_here(product, progress, _motion),
        ]
    for key in formats:
        if not FORMATS[key].of_solids:
            made.written[key] = list(_files(product, key, built, whole, progress))

    def finish() -> Made:
        for other in (wait() for wait in waits):
            made.measurements += other.measurements
            made.written |= other.written
        return made

    return finish


def _do_here(product: Product, progress: Progress, share: Share) -> Callable[[], Made]:
    """Do a share now, in this process, and return a function that gives its result."""
    made = share(product, progress)
    return lambda: made


def _motion(product: Product, progress: Progress) -> Made:
    """Take the measurements of the assembled mechanism."""
    from cadgears.verify.motion import measure_motion

    progress("Running the mechanism through its cycle")
    made = Made(measure_motion(product.mechanism))
    require(made.measurements)
    return made


def _solids(
    volumes: Mapping[str, MeshVolume],
    formats: Sequence[str],
    whole: bool,
    product: Product,
    progress: Progress,
) -> Made:
    """Build and measure the solids of the parts named in `volumes`, and write their formats."""
    progress("Loading the CAD kernel")
    load_kernel()
    product = replace(product, formats=formats)
    made = Made([])
    built = [Built(part_named(product.mechanism, name), product.mesh_tolerance) for name in volumes]
    for number, item in enumerate(built, 1):
        progress(f"Building and measuring {item.part.name} ({number} of {len(built)})")
        made.measurements += measure_solid(item, volumes[item.part.name])
    require(made.measurements)
    for key in formats:
        if FORMATS[key].of_solids:
            made.written[key] = list(_files(product, key, built, whole, progress))
    return made


def _files(
    product: Product, key: str, built: Sequence[Built], whole: bool, progress: Progress
) -> Files:
    """Yield the files of one format, with any measurements of them.

    A `whole` build has no files of the parts that are bought, unless the user has edited them.
    """
    progress(f"Writing {key.upper()}")
    kind = FORMATS[key]
    for item in built:
        own = item.part.source == "make" or isinstance(item.part.shape, Edited)
        if kind.part and (own or not whole):
            yield from kind.part(product, item)
    if whole and kind.whole and (built or not kind.part):
        yield from kind.whole(product, built)
