"""What the page can ask for. No request names a path: designs and files travel as contents."""

import secrets
import tempfile
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic import Base64Bytes, BaseModel, Field

from cadgears.design.base import Design
from cadgears.design.derived import verdict_of, working
from cadgears.design.request import Request
from cadgears.design.tomltext import decoded
from cadgears.designfile import SAVED_HEADER, dumps
from cadgears.export.build import formats_named
from cadgears.export.formats import FORMATS
from cadgears.families import FAMILIES
from cadgears.sizing import sizable_families
from cadgears.studio import jobs
from cadgears.studio.forms import family_form, sizing_form
from cadgears.studio.gallery import gallery
from cadgears.studio.preview import findings_of, preview
from cadgears.studio.values import Texts, design_of, state_in, state_of, translated, values_of
from cadgears.workers import Worker, lower_priority

_KEPT_FILES = 8
"""The zips and reports of the last four builds stay in memory."""


class Query(BaseModel, extra="forbid"):
    """The body of every POST.

    `values` are the form's texts. `angle` is the input's angle in radians, and `turn` counts its
    whole turns. `file` is a design file to open.
    """

    family: str = ""
    values: Texts = {}
    name: str = Field("", max_length=1000)
    angle: float = Field(0.0, ge=0, le=1e7)
    turn: int = Field(0, ge=0, le=10**6)
    formats: list[str] = []
    file: Base64Bytes = b""

    @property
    def design(self) -> Design:
        return design_of(self.family, self.values)


class Api:
    """The answers to the page's requests, and the workers that compute them."""

    def __init__(self, design: Design | None, name: str) -> None:
        self.first = state_of(design) | {"name": name} if design else None
        self.downloads: dict[str, bytes] = {}
        self.viewer, self.searcher, self.builder = (
            Worker(prepare=lower_priority) for _ in range(3)
        )
        self.routes: dict[str, Callable[[Query], Any]] = {
            "start": lambda _: self._start,
            "preview": lambda query: preview(query.family, query.values, query.angle),
            "findings": lambda query: findings_of(query.design),
            "verdict": lambda query: (judged := verdict_of(query.design)) and vars(judged),
            "convert": lambda query: translated(query.family, query.values),
            "open": lambda query: state_in(decoded(query.file)),
            "save": lambda query: dumps(query.design).removeprefix(SAVED_HEADER).lstrip(),
            "forces": lambda query: self.viewer.run(jobs.forces, query.design, query.turn),
            "analysis": lambda query: self.viewer.run(jobs.analysis, query.design),
            "precision": lambda query: self.viewer.run(jobs.precision, query.design),
            "solids": lambda query: self.viewer.run(jobs.solids, query.design),
            "gallery": lambda _: self._gallery,
            "size": self._size,
        }

    def build(self, query: Query, watch: Callable[[str], None]) -> dict[str, Any]:
        """Build in a temporary folder, and return where the zip and the report can be fetched."""
        design, formats = working(query.design), list(formats_named(query.formats))
        lacking = jobs.lacking(design, formats)
        with tempfile.TemporaryDirectory(prefix="cadgears-", ignore_cleanup_errors=True) as scratch:
            built = self.builder.run(
                jobs.built, design, query.name.strip(), formats, Path(scratch), watch=watch
            )
        stem = f"/builds/{secrets.token_hex(8)}"
        fresh = {f"{stem}.zip": built.archive, f"{stem}.html": built.report}
        self.downloads = dict([*self.downloads.items(), *fresh.items()][-_KEPT_FILES:])
        return {
            "zip": f"{stem}.zip",
            "report": f"{stem}.html",
            "files": built.names,
            "size": len(built.archive),
            "lacking": lacking,
        }

    def close(self) -> None:
        for worker in (self.viewer, self.searcher, self.builder):
            worker.close()

    @cached_property
    def _start(self) -> dict[str, Any]:
        return {
            "run": secrets.token_hex(8),
            "first": self.first,
            "families": {name: family_form(family) for name, family in FAMILIES.items()},
            "sizing": {"families": sizable_families(), "fields": sizing_form()},
            "formats": list(FORMATS),
        }

    @cached_property
    def _gallery(self) -> Any:
        return self.searcher.run(gallery)

    def _size(self, query: Query) -> Any:
        return self.searcher.run(jobs.sized, query.family, Request(**values_of(query.values)))
