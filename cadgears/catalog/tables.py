"""Reads the data files."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def table(name: str) -> dict[str, Any]:
    """Return the contents of `data/<name>.toml`. All callers share them, so do not change them."""
    path = files("cadgears.catalog") / "data" / f"{name}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))
