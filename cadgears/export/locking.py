"""Lets one build at a time change a folder. The system frees the lock of a process that dies."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

LOCK = ".cadgears-stage.lock"

_LONGEST_WAIT = 60.0
"""Seconds. A build holds the lock only while it writes."""
_NO_LOCKS = (errno.ENOLCK, errno.EOPNOTSUPP)
"""What a network file system answers if it cannot lock. The build then goes on without."""


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold the folder's lock, or raise `TimeoutError` if another build keeps it too long."""
    from filelock import FileLock, Timeout

    lock = FileLock(folder / LOCK)
    try:
        lock.acquire(timeout=_LONGEST_WAIT)
    except Timeout:
        raise TimeoutError(errno.ETIMEDOUT, "Another build is writing here", str(folder)) from None
    except OSError as error:
        if error.errno not in _NO_LOCKS:
            raise
    try:
        yield
    finally:
        # Removed while it is held, so that a build that waits makes a new one. Windows refuses
        # that, and there the release removes it.
        with suppress(OSError):
            (folder / LOCK).unlink()
        lock.release()
