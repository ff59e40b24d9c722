"""Find plug-ins by their entry points."""

from __future__ import annotations

import ast
from importlib.machinery import PathFinder
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from typing import Any

from axisfit_catalog.errors import AxisfitError

COMMANDS = "axisfit.commands"
DUTY_SOURCES = "axisfit.duty_sources"
DIMENSIONS = "axisfit.dimensions"


def registered(group: str) -> dict[str, EntryPoint]:
    return {entry.name: entry for entry in entry_points(group=group)}


def load(entry: EntryPoint) -> Any:
    try:
        return entry.load()
    except (ImportError, AttributeError) as error:
        raise AxisfitError(f"the plug-in '{entry.name}' ({entry.value}) cannot be loaded: {error}") from error


def summary(module: str) -> str:
    """The first line of a module's docstring, read without running the module or its package."""
    search, origin = None, None
    for part in module.split("."):
        spec = PathFinder.find_spec(part, search)
        if spec is None:
            return ""
        search, origin = spec.submodule_search_locations, spec.origin
    try:
        text = ast.get_docstring(ast.parse(Path(origin or "").read_bytes())) or ""
    except (OSError, SyntaxError, ValueError):
        return ""
    return text.partition("\n")[0]
