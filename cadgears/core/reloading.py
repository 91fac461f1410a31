"""Keeps cadgears' libraries working in a program that unloads modules between runs of a script.

After each render CQ-editor deletes from `sys.modules` all that the script imported, so that edits
to the user's own modules take effect. Compiled libraries do not survive that: some refuse to load
twice, and others go on testing for the classes of their first load. So the modules of those
libraries are remembered as they load, and put back once cadgears is found to have been unloaded.
cadgears itself and the user's modules load afresh. Where nothing is unloaded, nothing changes.
"""

import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_LIBRARIES = frozenset(
    {
        "PIL",
        "ezdxf",
        "jinja2",
        "manifold3d",
        "markupsafe",
        "matplotlib",
        "numpy",
        "pydantic",
        "pydantic_core",
        "reportlab",
        "scipy",
        "shapely",
    }
)
"""The libraries that hold or import compiled code. What they import is kept with them."""


def keep_libraries() -> None:
    """Put back the libraries of an earlier run, or else begin to remember them."""
    for finder in sys.meta_path:
        # The class of an earlier run is another object, with the same name.
        if (type(finder).__module__, type(finder).__name__) == (__name__, _Keeper.__name__):
            keeper: Any = finder
            keeper.put_back()
            return
    sys.meta_path.insert(0, _Keeper())


def _is_library(name: str) -> bool:
    return name.partition(".")[0] in _LIBRARIES


class _Keeper:
    """An import hook that keeps our libraries' modules when a host program unloads them.

    It outlives the unloading, since `sys.meta_path` is left alone.
    """

    def __init__(self) -> None:
        self.modules = {k: module for k, module in sys.modules.copy().items() if _is_library(k)}

    def put_back(self) -> None:
        for name, module in self.modules.items():
            sys.modules.setdefault(name, module)

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if target is not None:  # importlib.reload
            return None
        if name in self.modules and "cadgears" not in sys.modules:
            loader: Any = _Restorer(self)
            return ModuleSpec(name, loader)
        if not _is_library(name):
            return None
        for finder in sys.meta_path[sys.meta_path.index(self) + 1 :]:
            if hasattr(finder, "find_spec") and (spec := finder.find_spec(name, path)):
                if spec.loader is not None:
                    loader = _Recorder(self, spec.loader)
                    spec.loader = loader
                return spec
        return None


class _Recorder:
    """A loader that runs a module's own loader, and remembers all that the module imported."""

    def __init__(self, keeper: _Keeper, loader: Any) -> None:
        self._keeper, self._loader = keeper, loader
        self._before: set[str] = set()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def create_module(self, spec: ModuleSpec) -> Any:
        self._before = set(sys.modules)
        return self._loader.create_module(spec)

    def exec_module(self, module: Any) -> None:
        module.__loader__ = module.__spec__.loader = self._loader
        self._loader.exec_module(module)
        loaded = sys.modules.copy()
        self._keeper.modules |= {name: loaded[name] for name in loaded.keys() - self._before}


class _Restorer:
    """A loader that hands back a kept library, to a script that imports it before cadgears."""

    def __init__(self, keeper: _Keeper) -> None:
        self._keeper = keeper

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        """Put the kept modules back. `import` then returns the kept one, not the blank `module`."""
        del sys.modules[module.__name__]
        self._keeper.put_back()
