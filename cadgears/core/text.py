"""Turns the bytes of a user's text file into text."""

import json
import re

_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)
}
"""The character that Windows means by a byte that is not UTF-8, under its surrogate escape."""
_SPACES = {0xA0: " ", 0x202F: " ", 0xFEFF: "", 0x200B: ""}
"""No-break spaces become plain ones. Byte order marks and zero-width spaces are dropped."""
_DOS_END_OF_FILE = "\x1a"


def plain_text(data: bytes) -> str | None:
    """Return UTF-8, UTF-16, UTF-32 or a Windows code page as text, with plain spaces and line ends.

    Return None if the bytes are not text. The encoding follows from the first four bytes by fixed
    rules. A statistical detector is no use here: it takes some short ASCII files for UTF-16.
    """
    try:
        text = data.decode(json.detect_encoding(data), "surrogateescape")
    except UnicodeDecodeError:
        return None
    return None if "\0" in text else _tidied(text.translate(_WINDOWS_1252))


def _tidied(text: str) -> str:
    return re.sub(r"\r\r?\n|\r", "\n", text.rstrip(_DOS_END_OF_FILE).translate(_SPACES))


def as_plain_utf8(data: bytes) -> bytes:
    """Return text as plain UTF-8, for a library that reads bytes. Binary data stays as it is."""
    text = plain_text(data)
    return data if text is None else text.encode()
