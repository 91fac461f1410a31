"""Writes the design file that a command has made, without losing what the user had there."""

import errno
import itertools
import zlib
from pathlib import Path

from cadgears.cli.output import say
from cadgears.cli.sources import path_from
from cadgears.core.findings import refusal
from cadgears.export.folder import publish, require_writable, reserved


def out_file(name: str) -> Path:
    """Return the file that `--out` names, or raise if it cannot be written."""
    if not name:
        raise refusal("BAD_VALUE", "--out", "", "This is empty.", "Name a file.")
    path = path_from("--out", name)
    if path.is_dir() or name.endswith(("/", "\\")):
        raise IsADirectoryError(errno.EISDIR, "This is a folder; name a file in it.", name)
    if path.exists() and not path.is_file():
        raise OSError(errno.EINVAL, "This is not a plain file; leave --out out to print.", name)
    require_writable(path.parent)
    return path


def save(path: Path, text: str) -> None:
    """Write a design file without losing the user's work.

    A file that is there already is kept under another name, unless its checksum shows that
    cadgears wrote it and nobody has edited it since.
    """
    with reserved(path.parent):
        _write(path, text)


def with_checksum(text: str) -> str:
    """Return the text with a checksum of itself.

    The checksum tells a file that is still as it was written from one that has been edited.
    """
    return f"# Sized by cadgears ({zlib.crc32(text.encode()):08x}).\n{text}"


def _write(path: Path, text: str) -> None:
    files = {path.name: text.encode()}
    old = path.read_bytes() if path.exists() else b""
    if old and old != with_checksum(old.partition(b"\n")[2].decode(errors="replace")).encode():
        names = (f"{path.name}.bak{number or ''}" for number in itertools.count())
        kept = next(name for name in names if not (path.parent / name).exists())
        publish(path.parent, {kept: old} | files)
        say(f"What {path} held is kept as {kept}.")
    else:
        publish(path.parent, files)
