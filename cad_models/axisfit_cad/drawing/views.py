"""Project solids onto a plane, telling the visible edges from the hidden ones."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import cadquery as cq
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.GeomAbs import GeomAbs_CurveType
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape
from OCP.TopoDS import TopoDS_Shape

from axisfit_cad.drawing.marks import Arc, Layer, Line
from axisfit_cad.shapes import Pair, point

_SEGMENTS = 16


def project(
    solids: Sequence[cq.Shape], axes: tuple[int, int], origin: Pair, visible: Layer, hidden: Layer | None
) -> list[Line | Arc]:
    """The view with `axes` to the right and up, and the model's origin at `origin`. Hidden edges come first."""
    right, up = (gp_Dir(*point(axis, 1, (0, 0))) for axis in axes)
    algorithm = HLRBRep_Algo()
    algorithm.Add(cq.Compound.makeCompound(solids).wrapped)
    algorithm.Projector(HLRAlgo_Projector(gp_Ax2(gp_Pnt(), right.Crossed(up), right)))
    algorithm.Update()
    algorithm.Hide()
    edges = HLRBRep_HLRToShape(algorithm)
    behind = _marks((edges.HCompound(), edges.OutLineHCompound()), origin, hidden) if hidden else ()
    return list(dict.fromkeys([*behind, *_marks((edges.VCompound(), edges.OutLineVCompound()), origin, visible)]))


def _marks(compounds: Sequence[TopoDS_Shape], origin: Pair, layer: Layer) -> Iterator[Line | Arc]:
    def placed(at: gp_Pnt) -> Pair:
        return round(origin[0] + at.X(), 4), round(origin[1] + at.Y(), 4)

    for edge in (edge for each in compounds if not each.IsNull() for edge in cq.Shape.cast(each).Edges()):
        curve = BRepAdaptor_Curve(edge.wrapped)
        first, last, kind = curve.FirstParameter(), curve.LastParameter(), curve.GetType()
        if kind == GeomAbs_CurveType.GeomAbs_Circle:
            circle = curve.Circle()
            centre = circle.Location()
            start = curve.Value(first if circle.Axis().Direction().Z() > 0 else last)
            angle = math.degrees(math.atan2(start.Y() - centre.Y(), start.X() - centre.X()))
            sweep = round(math.degrees(last - first), 4)
            yield Arc(layer, placed(centre), round(circle.Radius(), 4), round(angle, 4) % 360, sweep)
            continue
        steps = 1 if kind == GeomAbs_CurveType.GeomAbs_Line else _SEGMENTS
        points = [placed(curve.Value(first + (last - first) * step / steps)) for step in range(steps + 1)]
        # A circle seen edge on comes as a curve that runs to and fro along a line.
        if any(len({each[axis] for each in points}) == 1 for axis in (0, 1)):
            points = [min(points), max(points)]
        if len(set(points)) > 1:
            yield Line(layer, tuple(points))
