"""Puts a set of files into a folder: all of them, or none.

They are first written in full to a hidden folder, the *stage*. That also keeps the files that they
will replace, and a *journal* that lists both. Only then is each renamed into place. Whatever stops
that, the journal says how to go back: at once after an error, and at the start of the next build if
the process was killed.
"""

import errno
import hashlib
import json
import os
import shutil
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from cadgears.export.locking import LOCK, locked

STAGE = ".cadgears-stage"

_JOURNAL = "journal"


class _Signalled(BaseException):
    """An exception that carries held-back signals out to where the folder is unlocked."""


def require_writable(folder: Path) -> None:
    """Raise now the `OSError` that would otherwise come after the slow work."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise NotADirectoryError(errno.ENOTDIR, "This is a file, not a folder", str(nearest))
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise PermissionError(errno.EACCES, "This folder cannot be written to", str(nearest))


def mend(folder: Path) -> None:
    """Undo what a killed build left half done in the folder."""
    if (folder / STAGE).is_dir() or (folder / LOCK).exists():
        with locked(folder):
            _roll_back(folder)


@contextmanager
def reserved(folder: Path) -> Iterator[None]:
    """Keep other builds out of the folder, and make it if need be.

    A folder that is made here is removed again after a failure.
    """
    with ExitStack() as undo:
        for path in reversed((folder, *folder.parents)):
            if not path.is_dir():
                undo.callback(_remove_if_empty, path)
                path.mkdir(exist_ok=True)
        try:
            with locked(folder):
                _roll_back(folder)
                yield
        except _Signalled as held_back:
            for number in held_back.args:
                signal.raise_signal(number)
            raise InterruptedError(errno.EINTR, "The build was interrupted", str(folder)) from None
        undo.pop_all()


def publish(folder: Path, files: Mapping[str, bytes]) -> None:
    """Put the files, in order, into a folder that is `reserved`."""
    stage = folder / STAGE
    try:
        stage.mkdir()
        for name, data in files.items():
            try:
                _write(stage / f"{name}.new", data)
                _back_up(folder / name, stage / f"{name}.old")
            except OSError as error:
                raise OSError(error.errno, error.strerror, str(folder / name)) from error
        journal = {name: digest(data) for name, data in files.items()}
        replaced = [name for name in files if os.path.lexists(folder / name)]
        _write(stage / _JOURNAL, json.dumps([journal, replaced]).encode())
    except BaseException:
        shutil.rmtree(stage, ignore_errors=True)
        raise
    with _signals_held_back() as interruptions:
        try:
            for name in files:
                os.replace(stage / f"{name}.new", folder / name)
            if not interruptions:
                (stage / _JOURNAL).unlink()
        finally:
            _roll_back(folder)


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _write(path: Path, data: bytes) -> None:
    """Write a file and flush it to the disk, since only then do some report that they are full."""
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _back_up(final: Path, old: Path) -> None:
    """Keep the earlier file under a second name, which takes no room on the disk."""
    if os.path.lexists(final):
        try:
            os.link(final, old, follow_symlinks=False)
        except (OSError, NotImplementedError):
            shutil.copy2(final, old, follow_symlinks=False)


def _roll_back(folder: Path) -> None:
    """Put back what the journal, if there is one, has replaced; then remove the stage.

    A file that someone has changed since is left alone.
    """
    stage = folder / STAGE
    try:
        journal, replaced = json.loads((stage / _JOURNAL).read_bytes())
    except (FileNotFoundError, ValueError):
        journal, replaced = {}, []
    for final in list(folder.iterdir()):
        new, old = stage / f"{final.name}.new", stage / f"{final.name}.old"
        moved = final.name in journal and not new.exists() and final.is_file()
        if moved and digest(final.read_bytes()) == journal[final.name]:
            if final.name in replaced:
                with suppress(FileNotFoundError):  # an earlier try has put it back
                    os.replace(old, final)
            else:
                final.unlink()
    (stage / _JOURNAL).unlink(missing_ok=True)
    shutil.rmtree(stage, ignore_errors=True)


@contextmanager
def _signals_held_back() -> Iterator[list[int]]:
    """Hold back Ctrl-C, SIGTERM and a closed terminal, and yield the list of those that come.

    `reserved` raises them again once the folder is unlocked.
    """
    names = ("SIGINT", "SIGTERM", "SIGHUP")
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    if threading.current_thread() is not threading.main_thread():
        numbers = []
    heard: list[int] = []

    def pass_on() -> None:
        if heard:
            raise _Signalled(*heard)

    with ExitStack() as restore:
        restore.callback(pass_on)
        for number in numbers:
            if (handler := signal.getsignal(number)) not in (None, signal.SIG_IGN):
                restore.callback(signal.signal, number, handler)
                signal.signal(number, lambda number, _: heard.append(number))
        yield heard


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
