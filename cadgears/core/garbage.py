"""Tunes Python's garbage collector, in the processes that cadgears itself runs."""

import atexit
import gc
import sys

_OBJECTS_PER_COLLECTION = 200_000
"""New objects between two garbage collections; Python's own choice is 700."""


def collect_seldom() -> None:
    """Run the garbage collector less often: imports make many objects, and all stay in use."""
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(_skip_last_collection)


def _skip_last_collection() -> None:
    """Skip the garbage collection at exit, which takes a fifth of `check`'s time.

    It still runs if meshes may have been made: their library warns of each one that is not freed.
    """
    if "manifold3d" not in sys.modules:
        gc.freeze()
