"""What was measured in a STEP file, as plain data. A file that was measured before needs no CadQuery."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from axisfit_cad import cache
from axisfit_cad.exporting import load_cadquery
from axisfit_cad.payload.source import Source
from axisfit_cad.shapes import Bounds, Point


@dataclass(frozen=True)
class Piece:
    """The geometry of one occurrence of a part, in mm and in its file's axes.

    With a `fault`, its volume cannot be trusted, and `centre` is the middle of its `bounds`.
    """

    volume: float
    centre: Point
    bounds: Bounds
    fault: str = ""


@dataclass(frozen=True)
class Node:
    """An assembly, or a part with its `piece`. It answers to each of `names`, and is shown by the first."""

    names: tuple[str, ...]
    children: tuple[Node, ...] = ()
    piece: Piece | None = None

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child.walk()


def measured(source: Source) -> Node:
    key = cache.key_of((source.digest, source.path.stem), "payload")
    if kept := cache.fetch(key):
        return _node(json.loads(kept))
    load_cadquery()
    from axisfit_cad.payload.reading import measure

    root = measure(source)
    cache.keep(key, json.dumps(asdict(root)).encode("ascii"))
    return root


def _node(data: dict[str, Any]) -> Node:
    piece = data["piece"]
    if piece:
        x, y, z = map(tuple, piece["bounds"])
        piece = Piece(piece["volume"], tuple(piece["centre"]), (x, y, z), piece["fault"])
    return Node(tuple(data["names"]), tuple(map(_node, data["children"])), piece)
