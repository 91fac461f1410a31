"""Loads the CAD kernel for a build."""

import errno
import signal
import sys
import threading
from importlib import import_module

_ROOM_TO_LOAD = 500 * 2**20
"""Bytes; about how much memory the kernel needs to load."""


def out_of_memory(what_happened: str = "The memory ran out") -> OSError:
    """Return the error to show for a `MemoryError`, which is no fault in the program."""
    advice = "A build needs up to 1 GB: close other programs, or build fewer designs at a time."
    return OSError(errno.ENOMEM, f"{what_happened}. {advice}")


def load_kernel() -> None:
    """Import CadQuery, or raise an `OSError` that names the missing system library.

    Ctrl-C waits for the import to end, since the kernel would turn it into an `ImportError`.
    """
    if "cadquery" in sys.modules:
        return
    interrupts: list[int] = []
    handler = signal.getsignal(signal.SIGINT)
    defer = callable(handler) and threading.current_thread() is threading.main_thread()
    if defer:
        signal.signal(signal.SIGINT, lambda number, _: interrupts.append(number))
    try:
        import_module("cadquery")
    except ImportError as error:
        bytes(_ROOM_TO_LOAD)  # raises MemoryError if that was the cause, whatever the import said
        if "shared object file" not in str(error):
            raise
        message = (
            f"The CAD kernel cannot load: {error}."
            " On Debian or Ubuntu, install libgl1, libx11-6 and libxrender1."
        )
        raise OSError(message) from error
    finally:
        if defer:
            signal.signal(signal.SIGINT, handler)
    if interrupts:
        signal.raise_signal(signal.SIGINT)
