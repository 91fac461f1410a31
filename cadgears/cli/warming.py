"""What a build's worker does first. This module imports little, so that it starts at once."""

import tempfile
from importlib import import_module

from cadgears.cad.kernel import load_kernel


def warm_up(solids: bool, scratch: str) -> None:
    """Load what the solids need, or else the proofs of motion. Temporary files go to `scratch`."""
    tempfile.tempdir = scratch
    if solids:
        load_kernel()
    else:
        import_module("cadgears.verify.motion")
