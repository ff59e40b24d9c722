"""From what the user has selected to an actuator and the bodies that it carries."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import Part

from . import Problem
from .actuator import container_placement, is_actuator, last_check

if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence


def whole_of(path: Sequence[Any]) -> Any:
    """What a click means, given the objects from the top of the tree down to the one that was hit.

    A feature stands for its body. What is seen through a link stands for the link, which has its own placement.
    """
    return next((obj for obj in path if is_link(obj) or obj.isDerivedFrom("PartDesign::Body")), path[-1])


def is_link(obj: Any) -> bool:
    return bool(obj.isDerivedFrom("App::Link") or obj.isDerivedFrom("App::LinkElement"))


def split(selected: Sequence[Any]) -> tuple[Any, list[Any]]:
    """The first actuator, and the other bodies. If there are none, those of its last check."""
    actuator = next(filter(is_actuator, selected), None)
    if actuator is None:
        linked = any(is_link(obj) and actuators_in(obj) for obj in selected)
        hint = " A link to an actuator cannot be checked: use a copy of it." * linked
        raise Problem(f"Select an actuator, then hold Ctrl and select the bodies that it carries.{hint}")
    found = {body.Name: body for obj in selected for body in _bodies(obj) if body.Name != actuator.Name}
    bodies = list(found.values()) or (actuator.Carries if last_check(actuator) else [])
    if not bodies:
        raise Problem(f"Hold Ctrl and select the bodies that {actuator.Label} carries, too.")
    return actuator, bodies


def _is_container(obj: Any) -> bool:
    return bool(obj.isDerivedFrom("App::Part") or obj.isDerivedFrom("App::DocumentObjectGroup"))


def _bodies(obj: Any) -> Iterator[Any]:
    """A hidden member of a container counts too, unless another member is made from it."""
    if not _is_container(obj):
        yield obj
        return
    names = {member.Name for member in obj.Group}
    for member in obj.Group:
        used = any(user.Name in names and not _is_container(user) for user in member.InList)
        if (member.Visibility or not used) and (_is_container(member) or _has_matter(member)):
            yield from _bodies(member)


def _has_matter(obj: Any) -> bool:
    if obj.isDerivedFrom("Part::Datum") or obj.isDerivedFrom("Part::Part2DObject"):
        return False
    return bool(obj.isDerivedFrom("Mesh::Feature") or Part.getShape(obj).Faces)


def actuators_in(obj: Any) -> list[Any]:
    """Each actuator that `obj` is or shows, as often as it shows it."""
    if is_link(obj):
        # `getLinkedObject` will not do: an array gives itself.
        linked, times = obj.LinkedObject, max(getattr(obj, "ElementCount", 0), 1)
        if isinstance(linked, tuple):
            linked = linked[0].getSubObject(linked[1], retType=1) if isinstance(linked[1], str) else linked[0]
        return actuators_in(linked) * times if linked is not None else []
    if _is_container(obj):
        members = {inner.Name for member in obj.Group if _is_container(member) for inner in member.Group}
        return [found for member in obj.Group if member.Name not in members for found in actuators_in(member)]
    return [obj] if is_actuator(obj) else []


def shape_in(frame: Any, body: Any) -> Any:
    """A copy of a body's shape, in the coordinates of `frame`."""
    if "Invalid" in body.State:
        raise Problem(f"{body.Label} has an error, so its shape is out of date; mend it first.")
    shape = Part.getShape(body)
    if shape.isNull() or not shape.Faces:
        raise Problem(f"{body.Label} has no solid shape to weigh; a mesh must first be converted to a solid.")
    shape = shape.copy()
    shape.Placement = frame.inverse().multiply(container_placement(body)).multiply(shape.Placement)
    # The placement of an outermost shape may be dropped on export; that of a member is kept.
    return Part.makeCompound([shape])
