"""Turn a model's description into CadQuery solids."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, count

import cadquery as cq
from OCP.BRepAlgoAPI import BRepAlgoAPI_BooleanOperation, BRepAlgoAPI_Common, BRepAlgoAPI_Cut
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakePolygon, BRepBuilderAPI_Transform
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol, BRepPrimAPI_MakeSphere
from OCP.gp import gp_Ax1, gp_Dir, gp_Pnt, gp_Vec
from OCP.TopoDS import TopoDS_Face
from OCP.TopTools import TopTools_ListOfShape

from axisfit_cad import finishes
from axisfit_cad.finishes import Finish
from axisfit_cad.model import Frame, Model
from axisfit_cad.shapes import Ball, Bounds, Point, Prism, Shape, box, point
from axisfit_catalog.errors import AxisfitError

#: Less than this in common [mm³] is two faces that touch.
_TOUCHING = 1e-4


@dataclass(frozen=True)
class Body:
    """One named solid of an assembly, which lies `shift` mm along X from where `solid` has it."""

    name: str
    solid: cq.Solid
    finish: Finish
    shift: float = 0

    @property
    def location(self) -> cq.Location:
        return cq.Location(cq.Vector(self.shift, 0, 0))

    @property
    def placed(self) -> cq.Solid:
        return self.solid.moved(self.location)

    @cached_property
    def bounds(self) -> Bounds:
        return bounds_of_solid(self.placed)

    @property
    def colour(self) -> cq.Color:
        return cq.Color(*self.finish.colour, self.finish.opacity)


def location_of(frame: Frame) -> cq.Location:
    return cq.Location(cq.Plane(frame.point, frame.x_axis, frame.z_axis))


def product_bodies(model: Model) -> list[Body]:
    """The product's own parts."""
    bodies = []
    for part in model.parts:
        solids = _solids(part.add, part.cut)
        if len(solids) != 1:
            raise AxisfitError(f"{model.code}: with these dimensions its {part.name} is not in one piece")
        bodies.append(Body(model.part_name(part), solids[0], part.finish, model.position * part.moving))
    return bodies


def bodies_of(model: Model) -> list[Body]:
    """The product, what it carries, and the bodies that are only there to be looked at."""
    bodies = product_bodies(model)
    # The built-in models are all proved by the tests; a user's dimensions are proved here.
    if model.counts["user"] and (fault := next(faults(bodies), None)):
        raise AxisfitError(f"{model.code}: with your dimensions {fault}")
    carried = list(_carried(model, {body.name for body in bodies}))
    bodies += carried
    if model.swept:
        bodies += _swept(model, carried)
    if model.centre_of_gravity and model.table:
        (low, high), origin = model.bounds[2], model.table.edge.origin
        ball = _primitive(Ball(model.centre_of_gravity, min((high - low) / 6, 10)))
        label = "reference" if origin == "catalogue" else f"reference, {origin}"
        bodies.append(Body(f"{model.code} load's centre of gravity ({label})", ball, finishes.MARKER))
    return bodies


def assembly_of(model: Model) -> cq.Assembly:
    frames = {name: location_of(frame) for name, frame in model.frames.items()}
    whole = cq.Assembly(name=model.name, metadata={"frames": frames, "model": model})
    for body in bodies_of(model):
        # A copy, since the solids are shared between models and a caller may mesh or change theirs.
        whole.add(body.solid.copy(), name=body.name, loc=body.location, color=body.colour)
    return whole


def faults(bodies: Sequence[Body]) -> Iterator[str]:
    """Each solid that is not valid, and each pair that overlaps."""
    yield from (f"{body.name} is not a valid solid" for body in bodies if not body.solid.isValid())
    yield from overlaps(combinations(bodies, 2))


def overlaps(pairs: Iterable[tuple[Body, Body]]) -> Iterator[str]:
    for one, other in pairs:
        shared = (min(a[1], b[1]) - max(a[0], b[0]) for a, b in zip(one.bounds, other.bounds, strict=True))
        if min(shared) > 1e-5:
            common = _combined(BRepAlgoAPI_Common(), one.placed, [other.placed])
            if sum(solid.Volume() for solid in common) > _TOUCHING:
                yield f"{one.name} overlaps {other.name}"


def _carried(model: Model, taken: set[str]) -> Iterator[Body]:
    counters: dict[str, Iterator[int]] = {}

    def unique(name: str) -> str:
        # Some CAD programs cannot load a STEP file in which a name repeats.
        numbered = (f"{name} {number}" if number > 1 else name for number in counters.setdefault(name, count(1)))
        taken.add(found := next(each for each in numbered if each not in taken))
        return found

    for part in model.carried:
        loaded = part.load()
        shapes = {part.name: loaded} if isinstance(loaded, cq.Shape) else loaded
        solids = [(name, solid) for name, shape in shapes.items() for solid in shape.Solids()]
        if not solids:
            raise AxisfitError(f"{part.name}: holds no solid, so it cannot be put on {model.code}")
        for name, solid in solids:
            place = (location_of(model.frames[part.frame]) * solid.location()).wrapped.Transformation()
            # A copy with its place baked in, so that a solid which its file uses many times becomes as many parts.
            copy = BRepBuilderAPI_Transform(solid.located(cq.Location()).wrapped, place, True).Shape()
            yield Body(unique(name), cq.Solid(copy), finishes.CARRIED)


def _swept(model: Model, carried: Sequence[Body]) -> Iterator[Body]:
    """The box about each moving part, drawn out over the stroke. It errs on the large side."""
    spans = [(part.bounds, 0.0) for part in model.parts if part.moving]
    spans += [(body.bounds, model.position) for body in carried]
    boxes = {((x[0] - at, x[1] - at + model.stroke), y, z) for (x, y, z), at in spans}

    def within(inner: Bounds, outer: Bounds) -> bool:
        return inner != outer and all(b[0] <= a[0] and a[1] <= b[1] for a, b in zip(inner, outer, strict=True))

    outermost = sorted(each for each in boxes if not any(within(each, other) for other in boxes))
    for number, solid in enumerate(_solids(tuple(box(*each) for each in outermost), ()), 1):
        name = f"{model.code} swept volume{f' {number}' * (number > 1)} (reference, estimated)"
        yield Body(name, solid, finishes.SWEPT)


def bounds_of_solid(solid: cq.Shape) -> Bounds:
    found = solid.BoundingBox()
    return (found.xmin, found.xmax), (found.ymin, found.ymax), (found.zmin, found.zmax)


@lru_cache(maxsize=512)
def _solids(add: tuple[Shape, ...], cut: tuple[Shape, ...]) -> list[cq.Solid]:
    """Remembered, since the strokes of one size share their end plates, covers and screws."""
    first, *others = map(_primitive, add)
    whole: cq.Shape = first.fuse(*others).clean() if others else first
    return _combined(BRepAlgoAPI_Cut(), whole, [_primitive(shape) for shape in cut]) if cut else whole.Solids()


def _combined(operation: BRepAlgoAPI_BooleanOperation, shape: cq.Shape, tools: Sequence[cq.Shape]) -> list[cq.Solid]:
    """Unlike CadQuery's own operations, this keeps no history and never alters the solids that are remembered."""
    operation.SetArguments(_listed([shape]))
    operation.SetTools(_listed(tools))
    operation.SetNonDestructive(True)
    operation.SetToFillHistory(False)
    operation.SetCheckInverted(False)
    operation.Build()
    if not operation.IsDone():
        raise AxisfitError("OpenCASCADE could not combine two shapes of the model")
    return cq.Shape.cast(operation.Shape()).Solids()


def _listed(shapes: Sequence[cq.Shape]) -> TopTools_ListOfShape:
    found = TopTools_ListOfShape()
    for shape in shapes:
        found.Append(shape.wrapped)
    return found


def _primitive(shape: Shape) -> cq.Solid:
    if isinstance(shape, Ball):
        return cq.Solid(BRepPrimAPI_MakeSphere(gp_Pnt(*shape.centre), shape.radius).Shape())
    axis = shape.axis
    if isinstance(shape, Prism):
        start, end = shape.span
        face = _face([point(axis, start, corner) for corner in shape.outline])
        return cq.Solid(BRepPrimAPI_MakePrism(face, gp_Vec(*point(axis, end - start, (0, 0)))).Shape())
    u, v = shape.centre
    face = _face([point(axis, along, (u + radius, v)) for along, radius in shape.profile])
    line = gp_Ax1(gp_Pnt(*point(axis, 0, (u, v))), gp_Dir(*point(axis, 1, (0, 0))))
    return cq.Solid(BRepPrimAPI_MakeRevol(face, line, 2 * math.pi).Shape())


def _face(corners: Sequence[Point]) -> TopoDS_Face:
    polygon = BRepBuilderAPI_MakePolygon()
    for corner in corners:
        polygon.Add(gp_Pnt(*corner))
    polygon.Close()
    return BRepBuilderAPI_MakeFace(polygon.Wire(), True).Face()
