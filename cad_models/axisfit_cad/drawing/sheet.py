"""Lay a model out on an A3 sheet, in third-angle projection."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace

import cadquery as cq

from axisfit import __version__
from axisfit_cad import finishes
from axisfit_cad.dimensions import Origin
from axisfit_cad.drawing.marks import TEXT_HEIGHT, Layer, Line, Mark, Measure, Sheet, Text
from axisfit_cad.drawing.views import project
from axisfit_cad.model import Callout, Model
from axisfit_cad.shapes import Bounds, Pair, X, Y, Z
from axisfit_cad.solids import Body, bounds_of_solid

# All in mm on paper.
_PAPER, _MARGIN, _TABLE_LEFT = (420.0, 297.0), 10, 276
_ROW, _STACK, _BETWEEN_VIEWS = 4.6, 8, 26
#: The room for the views themselves, beside their dimensions, and the middle of it.
_ROOM, _MIDDLE = (200, 170), (129, 160)
#: Millimetres of the model to one on paper.
_UNITS = (0.05, 0.1, 0.2, 0.25, 0.4, 0.5, 2 / 3, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 15, 20, 50, 100, 200, 500)
_LAYERS: dict[Origin, Layer] = {"catalogue": "KNOWN", "user": "KNOWN", "inferred": "INFERRED", "estimated": "ESTIMATED"}
_TAGS: dict[Origin, str] = {"catalogue": "", "user": " user", "inferred": " inf.", "estimated": " EST."}


def lay_out(model: Model, bodies: Sequence[Body]) -> Sheet:
    bounds = bounds_of_solid(cq.Compound.makeCompound([body.placed for body in bodies]))
    length, width, height = (high - low for low, high in bounds)
    needed = max((length + width) / _ROOM[0], (width + height) / _ROOM[1])
    unit = next((unit for unit in _UNITS if unit >= needed), needed)
    gap = _BETWEEN_VIEWS * unit
    left, foot = _MIDDLE[0] * unit - (length + gap + width) / 2, _MIDDLE[1] * unit - (height + gap + width) / 2
    corners = {"side": (left, foot), "top": (left, foot + height + gap), "front": (left + length + gap, foot)}

    solid = [body.placed for body in bodies if body.finish not in (finishes.SWEPT, finishes.MARKER)]
    reference = [body.placed for body in bodies if body.finish in (finishes.SWEPT, finishes.MARKER)]
    marks: list[Mark] = []
    for name, axes, measured in (("side", (X, Z), X), ("top", (X, Y), Y), ("front", (Y, Z), Z)):
        corner = corners[name]
        origin = (corner[0] - bounds[axes[0]][0], corner[1] - bounds[axes[1]][0])
        marks += project(solid, axes, origin, "VISIBLE", "HIDDEN")
        marks += (mark for each in reference for mark in project([each], axes, origin, "REFERENCE", None))
        marks += _measures(model, bounds, measured, axes, origin, unit)
        above = origin[1] + bounds[axes[1]][1] + 4 * unit
        marks.append(Text("SHEET", (corner[0], above), f"{name.upper()} ({'XYZ'[axes[0]]}{'XYZ'[axes[1]]})"))
    marks += (_scaled(mark, unit) for mark in (*_table(model), *_title_block(model, unit)))
    return Sheet(model.name, _PAPER, unit, tuple(marks))


def _measures(
    model: Model, bounds: Bounds, axis: int, axes: tuple[int, int], origin: Pair, unit: float
) -> Iterator[Measure]:
    """The main dimensions along `axis`, the shortest innermost: below the view, or to its right."""

    def span(callout: Callout) -> Pair:
        low, high = (end + model.position * moves for end, moves in zip(callout.span, callout.moving, strict=True))
        return round(low, 3), round(high, 3)

    spans = {
        span(each): each.origin
        for each in (Callout(axis, model.bounds[axis], model.origin), *model.callouts)
        if each.axis == axis
    }
    upright = axis == axes[1]
    edge = origin[0] + bounds[axes[0]][1] if upright else origin[1] + bounds[axes[1]][0]
    for level, (low, high) in enumerate(sorted(spans, key=lambda ends: ends[1] - ends[0]), 1):
        start, end = ((edge, origin[1] + at) if upright else (origin[0] + at, edge) for at in (low, high))
        line = edge + level * _STACK * unit * (1 if upright else -1)
        found = spans[low, high]
        yield Measure(_LAYERS[found], (start, end), line, upright, f"{round(high - low, 2):g}{_TAGS[found]}")


def _table(model: Model) -> Iterator[Line | Text]:
    right, y = _PAPER[0] - _MARGIN, _PAPER[1] - _MARGIN
    rows: list[tuple[Layer, str, str, str, str]] = [("SHEET", "DIMENSION", "mm", "ORIGIN", "MEANING")]
    rows += [
        (_LAYERS[each.origin], each.name, f"{each.value:g}", each.origin, each.meaning)
        for each in model.dimensions.values()
    ]
    for number, (layer, name, value, origin, meaning) in enumerate(rows):
        y -= _ROW + (number < 2)
        for x, text in ((2, name), (42, value), (44, origin), (60, meaning)):
            yield Text(layer, (_TABLE_LEFT + x, y), text, 1.9, to_the_right=x == 42)
        if not number:
            yield Line("SHEET", ((_TABLE_LEFT, y - 2), (right, y - 2)))
    yield Line("SHEET", ((_TABLE_LEFT, y - 3), (right, y - 3)))
    y -= 5
    for warning in model.warnings:
        y -= 1.5
        for line in textwrap.wrap(warning, 84):
            y -= 1.8 * TEXT_HEIGHT
            yield Text("ESTIMATED" if "ESTIMATED" in warning else "SHEET", (_TABLE_LEFT + 2, y), line)


def _title_block(model: Model, unit: float) -> Iterator[Line | Text]:
    low, (right, top), x = _MARGIN, (size - _MARGIN for size in _PAPER), _TABLE_LEFT + 2
    yield Line("SHEET", ((low, low), (right, low), (right, top), (low, top), (low, low)))
    yield Line("SHEET", ((_TABLE_LEFT, low), (_TABLE_LEFT, top)))
    yield Line("SHEET", ((_TABLE_LEFT, low + 28), (right, low + 28)))
    scale = f"1:{unit:g}" if unit >= 1 else f"{1 / unit:g}:1"
    position = f" Slide at {model.position:g} of {model.stroke:g}." * bool(model.stroke)
    yield Text("SHEET", (x, low + 20), model.name, 4.5)
    yield Text("SHEET", (x, low + 13.5), textwrap.shorten(model.title, 70, placeholder="..."), 2.5)
    yield Text("SHEET", (x, low + 8), f"Millimetres. Scale {scale} on A3. Third-angle projection.{position}")
    yield Text(
        "SHEET", (x, low + 3), f"EST. = estimated, inf. = inferred, user = from your file. axisfit {__version__}"
    )


def _scaled(mark: Line | Text, unit: float) -> Mark:
    if isinstance(mark, Text):
        return replace(mark, at=(mark.at[0] * unit, mark.at[1] * unit))
    return replace(mark, points=tuple((x * unit, y * unit) for x, y in mark.points))
