"""All that is known of a model short of its solids. Nothing here needs CadQuery.

Every actuator shares one set of axes, in mm. X is the travel, positive as the slide extends. Z is normal to the
table's top (5V: to the slider's mounting face), and Y = 0 is the centre line of the guide. X = 0 is the table's
front end at position 0. Z = 0 is the mounting face.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

from axisfit_cad.dimensions import ORIGINS, Dimension, Origin, weakest
from axisfit_cad.finishes import Finish
from axisfit_cad.shapes import Bounds, Pair, Point, Shape, bounds_of, tidy
from axisfit_catalog.errors import AxisfitError, listed

if TYPE_CHECKING:
    import cadquery

#: The version of what `Model.to_dict` gives.
FORMAT = 1


@dataclass(frozen=True)
class Part:
    """One solid at position 0: the union of `add`, less `cut`. `caveat` says how far its shape can be trusted."""

    name: str
    finish: Finish
    add: tuple[Shape, ...]
    cut: tuple[Shape, ...] = ()
    moving: bool = False
    caveat: str = "estimated"

    @property
    def bounds(self) -> Bounds:
        return bounds_of(extreme for shape in self.add for extreme in shape.extremes())


@dataclass(frozen=True)
class Frame:
    """A place to mate to. `z_axis` points out of the face. `origin` is the least sure among `rests_on`."""

    point: Point
    x_axis: Point
    z_axis: Point
    moving: bool
    origin: Origin
    rests_on: tuple[str, ...]

    def direction(self, vector: Point) -> Point:
        """A direction along this frame's axes, as one along the model's."""
        (a, b, c), (d, e, f) = self.z_axis, self.x_axis
        axes = zip(self.x_axis, (b * f - c * e, c * d - a * f, a * e - b * d), self.z_axis, strict=True)
        x, y, z = (vector[0] * u + vector[1] * v + vector[2] * w for u, v, w in axes)
        return x, y, z

    def to_model(self, point: Point) -> Point:
        """A point in this frame's coordinates, as one in the model's."""
        x, y, z = (start + step for start, step in zip(self.point, self.direction(point), strict=True))
        return x, y, z


@dataclass(frozen=True)
class Datum:
    """A coordinate [mm], with the dimensions that it rests on and the least sure of their origins."""

    value: float
    origin: Origin
    rests_on: tuple[str, ...]


@dataclass(frozen=True)
class Table:
    """What a duty is measured from: overhang from x = `front`, side from y = ±`edge`, height from z = `top`."""

    front: Datum
    edge: Datum
    top: Datum

    def offsets(self, point: Point) -> Point:
        """The overhang, side and height of a point. Side is measured from the nearer edge."""
        x, y, z = point
        return x - self.front.value, abs(y) - self.edge.value, z - self.top.value

    def point(self, overhang: float, side: float, height: float) -> Point:
        """The point with these offsets, taking side from the edge at +Y."""
        return self.front.value + overhang, self.edge.value + side, self.top.value + height


@dataclass(frozen=True)
class Callout:
    """A main dimension of the drawing, between two places along `axis`. An end may move with the slide."""

    axis: int
    span: Pair
    origin: Origin
    moving: tuple[bool, bool] = (False, False)


@dataclass(frozen=True)
class Carried:
    """A user's part on the slide. `load` gives its shape in the coordinates of the frame named `frame`.

    It may give several shapes by their own names instead. `key` must change whenever they do, for it stands for them in
    the cache.
    """

    name: str
    key: str
    load: Callable[[], cadquery.Shape | Mapping[str, cadquery.Shape]] = field(repr=False, compare=False)
    frame: str = "table"


@dataclass(frozen=True)
class Model:
    """An actuator at one slide position, or an accessory. `frames` and `table` are at that position."""

    code: str
    title: str
    stroke: float
    dimensions: Mapping[str, Dimension]
    frames: Mapping[str, Frame]
    table: Table | None
    parts: tuple[Part, ...]
    callouts: tuple[Callout, ...]
    #: The hole patterns that rest on an estimate, and whether they are drawn all the same.
    estimated_holes: tuple[str, ...]
    holes: bool
    notes: tuple[str, ...]
    position: float = 0.0
    swept: bool = False
    centre_of_gravity: Point | None = None
    carried: tuple[Carried, ...] = ()

    @property
    def origin(self) -> Origin:
        """The least sure origin among the dimensions."""
        return weakest(dimension.origin for dimension in self.dimensions.values())

    @property
    def name(self) -> str:
        return self.code if self.origin == "catalogue" else f"{self.code} ({self.origin})"

    def part_name(self, part: Part) -> str:
        # With the code in it, parts of two models never share a name in the user's assembly.
        return f"{self.code} {part.name} ({part.caveat})"

    @property
    def bounds(self) -> Bounds:
        """Of the product's own parts, at this position."""
        return bounds_of(
            (x + self.position * part.moving, y, z) for part in self.parts for x, y, z in zip(*part.bounds, strict=True)
        )

    @property
    def counts(self) -> dict[Origin, int]:
        origins = [dimension.origin for dimension in self.dimensions.values()]
        return {origin: origins.count(origin) for origin in ORIGINS}

    @property
    def tally(self) -> str:
        return ", ".join(f"{count} {origin}" for origin, count in self.counts.items() if count)

    @property
    def cautions(self) -> tuple[str, ...]:
        """What its origins mean for a designer."""
        lines = []
        if self.counts["estimated"]:
            lines.append("ESTIMATED GEOMETRY: check it against the maker's drawing before you machine anything.")
        if self.counts["inferred"]:
            lines.append("An inferred dimension is a printed value whose meaning was deduced without its drawing.")
        return tuple(lines)

    @property
    def warnings(self) -> tuple[str, ...]:
        """All that a designer must know before relying on the model."""
        lines = list(self.cautions)
        if self.estimated_holes:
            state = "are drawn at ESTIMATED positions: do not drill from them" if self.holes else "are left out"
            why = "" if self.holes else ", since their positions are estimated"
            lines.append(f"The {listed(self.estimated_holes)} holes {state}{why}.")
        return (*lines, *self.notes)

    def at(self, position: float) -> Model:
        """The same model with its slide `position` mm from the retracted end."""
        if not 0 <= position <= self.stroke:
            limit = f"must be from 0 to the stroke, {self.stroke:g} mm" if self.stroke else "must be 0: nothing slides"
            raise AxisfitError(f"{self.code}: position {position:g} {limit}")
        shift = position - self.position

        def moved(point: Point) -> Point:
            return point[0] + shift, point[1], point[2]

        frames = {name: replace(f, point=moved(f.point)) if f.moving else f for name, f in self.frames.items()}
        table = self.table and replace(self.table, front=replace(self.table.front, value=float(position)))
        centre = self.centre_of_gravity and moved(self.centre_of_gravity)
        return replace(self, position=float(position), frames=frames, table=table, centre_of_gravity=centre)

    def carrying(self, *parts: Carried) -> Model:
        """The same model with a user's parts on it."""
        moving = [name for name, frame in self.frames.items() if frame.moving]
        for part in parts:
            if part.frame not in moving:
                frames = f"its moving frames are {listed(moving)}" if moving else "nothing of it moves"
                raise AxisfitError(f"{self.code} cannot carry {part.name} on '{part.frame}': {frames}")
        return replace(self, carried=(*self.carried, *parts))

    def to_dict(self) -> dict[str, Any]:
        """What `axisfit cad --json` prints for a model, less its files."""
        parts = [
            {"name": self.part_name(part), "material": part.finish.material, "moving": part.moving}
            | {"colour": list(part.finish.colour)}
            for part in self.parts
        ]
        return {
            "code": self.code,
            "name": self.name,
            "stroke": self.stroke,
            "position": self.position,
            "origin": self.origin,
            "bounds": dict(zip("xyz", map(tidy, self.bounds), strict=True)),
            "frames": {name: asdict(frame) | {"point": tidy(frame.point)} for name, frame in self.frames.items()},
            "table": self.table and asdict(self.table),
            "centre_of_gravity": self.centre_of_gravity and tidy(self.centre_of_gravity),
            "parts": parts,
            "dimensions": [asdict(dimension) for dimension in self.dimensions.values()],
            "holes_left_out": [] if self.holes else list(self.estimated_holes),
            "warnings": list(self.warnings),
        }
