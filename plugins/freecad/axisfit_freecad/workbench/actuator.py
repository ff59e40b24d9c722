"""An actuator in a document.

It is a plain Part feature with added properties, and no script is saved with it, so it opens anywhere. Where the
workbench is installed, an observer keeps its shape in step with `Code` and `Position`. The observer starts with
FreeCAD, so Part is imported only when it is needed.
"""

from __future__ import annotations

import json
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import FreeCAD

from . import FORMAT, Problem
from .running import start

if TYPE_CHECKING:
    from .running import Task

_READ_ONLY, _HIDDEN = 1, 4
_PROPERTIES = {
    "Code": ("String", "The order code", 0),
    "Position": ("Distance", "Of the slide, from its retracted end", 0),
    "Carries": ("LinkListHidden", "The bodies of the last load check. They move with the slide", _READ_ONLY),
    "Dimensions": ("StringList", "Each dimension, with its origin", _READ_ONLY),
    "Warnings": ("StringList", "What to know before you rely on the model", _READ_ONLY),
    "AxisfitRecord": ("String", "The model and its last load check, as JSON", _READ_ONLY | _HIDDEN),
}
_KEPT = ("code", "name", "stroke", "origin", "frames", "table", "parts")
#: The actuators that are being rebuilt, by document and name.
_building: set[tuple[str, str]] = set()


def is_actuator(obj: Any) -> bool:
    """A link shows the properties of what it links to, but is no actuator itself."""
    return bool(obj.TypeId == "Part::Feature" and getattr(obj, "AxisfitRecord", ""))


def record_of(obj: Any) -> dict[str, Any]:
    record: dict[str, Any] = json.loads(obj.AxisfitRecord)
    if record.get("format") != FORMAT:
        raise Problem(f"{obj.Label} was made by a later axisfit; update yours, and run `axisfit freecad install`.")
    return record


def settled_record(obj: Any) -> dict[str, Any]:
    """The record of an actuator whose shape agrees with its properties."""
    record = record_of(obj)
    if record["code"] != obj.Code or record["position"] != obj.Position.Value:
        raise Problem(f"{obj.Label} has not yet been rebuilt as {obj.Code}; recompute the document, and try again.")
    return record


def update_record(obj: Any, **changes: Any) -> None:
    obj.AxisfitRecord = json.dumps({**json.loads(obj.AxisfitRecord or "{}"), **changes})


def last_check(obj: Any) -> dict[str, Any] | None:
    """A copy of an actuator inherits its record, but does not carry the same bodies."""
    check: dict[str, Any] | None = record_of(obj).get("check")
    return check if check and check["owner"] == obj.Name else None


def container_placement(obj: Any) -> Any:
    """From the coordinates in which `obj` is placed to the document's."""
    container = obj.getParentGeoFeatureGroup()
    return container.getGlobalPlacement() if container else FreeCAD.Placement()


def frame_of(obj: Any, name: str) -> Any:
    """A moving frame of the model, where it now lies in the document."""
    record = record_of(obj)
    point, x_axis, z_axis = (FreeCAD.Vector(*record["frames"][name][key]) for key in ("point", "x_axis", "z_axis"))
    turn = FreeCAD.Rotation(x_axis, z_axis.cross(x_axis), z_axis, "ZXY")
    local = FreeCAD.Placement(point + FreeCAD.Vector(record["position"], 0, 0), turn)
    return obj.getGlobalPlacement().multiply(local)


def insert(document: Any, code: str) -> Task[Any]:
    """Add an actuator, or an accessory, and return it."""
    model, solids = yield from _built(code)
    document.openTransaction("Insert actuator")
    obj = document.addObject("Part::Feature", "Actuator")
    for name, (kind, tip, mode) in _PROPERTIES.items():
        obj.addProperty(f"App::Property{kind}", name, "Axisfit", tip, mode)
    obj.Label = model["name"]
    _set_model(obj, model, solids, 0.0)
    document.commitTransaction()
    document.recompute()
    return obj


def _rebuild(obj: Any) -> Task[None]:
    """Nothing changes if the user types yet another code in the meantime."""
    typed = obj.Code
    model, solids = yield from _built(typed)
    if obj.Code != typed:
        return
    old, before = record_of(obj), _carrying_point(obj)
    if obj.Label.startswith(old["name"]):
        obj.Label = model["name"]
    _set_model(obj, model, solids, _within(obj, model["stroke"]))
    _bring_load(obj, before)
    if not obj.Document.Recomputing:
        obj.Document.recompute()


def _built(code: str) -> Task[tuple[dict[str, Any], list[Any]]]:
    import Part

    with TemporaryDirectory(prefix="axisfit-") as folder:
        path = str(Path(folder, "model.step"))
        (model,) = (yield ["cad", "--json", f"--output={path}", "--", code])["models"]
        solids = Part.read(path).Solids
    if len(solids) != len(model["parts"]):
        raise Problem(f"FreeCAD could read only {len(solids)} of the {len(model['parts'])} parts of {model['code']}.")
    return model, solids


def _set_model(obj: Any, model: dict[str, Any], solids: list[Any], position: float) -> None:
    # The observer must not act on properties that are only half set.
    _building.add(_key(obj))
    try:
        update_record(obj, format=FORMAT, position=0.0, **{key: model[key] for key in _KEPT})
        obj.Code, obj.Warnings = model["code"], model["warnings"]
        obj.Dimensions = [f"{each['name']} = {each['value']:g} mm, {each['origin']}" for each in model["dimensions"]]
        _set_shape(obj, solids, position)
    finally:
        _building.discard(_key(obj))


def _set_shape(obj: Any, solids: list[Any], position: float) -> None:
    """`solids` are the parts in the model's own coordinates, at the position that the record holds."""
    import Part

    record = record_of(obj)
    if len(solids) != len(record["parts"]):
        raise Problem(f"The shape of {obj.Label} has been changed by hand; insert the actuator anew.")
    colours = []
    for solid, part in zip(solids, record["parts"]):
        solid.translate(FreeCAD.Vector((position - record["position"]) * part["moving"], 0, 0))
        colours += [tuple(part["colour"])] * len(solid.Faces)
    shape = Part.makeCompound(solids)
    shape.Placement = obj.Placement
    update_record(obj, position=position)
    obj.Shape = shape
    if obj.Position.Value != position:
        obj.Position = position
    if obj.ViewObject:
        obj.ViewObject.DiffuseColor = colours


def _within(obj: Any, stroke: float) -> float:
    return float(min(max(obj.Position.Value, 0), stroke))


def _slide(obj: Any) -> None:
    before, shape = _carrying_point(obj), obj.Shape.copy()
    shape.Placement = FreeCAD.Placement()
    _set_shape(obj, shape.Solids, _within(obj, record_of(obj)["stroke"]))
    _bring_load(obj, before)


def _carrying_point(obj: Any) -> Any:
    check = last_check(obj)
    return frame_of(obj, check["mount"]).Base if check and record_of(obj)["table"] else None


def _bring_load(obj: Any, before: Any) -> None:
    """Move the carried bodies as far as their frame has moved, save those that FreeCAD places by a rule."""
    after = _carrying_point(obj)
    for body in obj.Carries if before is not None and after is not None else ():
        by_rule = any("Placement" in path for path, _ in body.ExpressionEngine)
        if not by_rule and getattr(body, "MapMode", "Deactivated") == "Deactivated":
            shift = container_placement(body).Rotation.inverted().multVec(after - before)
            body.Placement = FreeCAD.Placement(body.Placement.Base + shift, body.Placement.Rotation)


def _key(obj: Any) -> tuple[str, str]:
    return obj.Document.Name, obj.Name


def _follow_properties(obj: Any) -> None:
    document = obj.Document
    if document.Restoring or document.Importing or document.Transacting or not is_actuator(obj):
        return
    key, code = _key(obj), obj.Code
    if key in _building:
        return
    record = record_of(obj)
    if obj.Position.Value != record["position"]:
        _slide(obj)
    if code == record["code"]:
        return

    def ended(problem: str | None) -> None:
        _building.discard(key)
        if problem:
            FreeCAD.Console.PrintError(f"Axisfit: {problem}\n")
        try:
            if problem and obj.Code == code:
                obj.Code = record["code"]
            _follow_properties(obj)
        except ReferenceError:
            return

    _building.add(key)
    start(_rebuild(obj), ended, ended)


class _Observer:
    """FreeCAD finds these methods by their names."""

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name in ("Code", "Position"):
            self._follow([obj])

    def slotRecomputedDocument(self, document: Any) -> None:
        self._follow(document.Objects)

    slotUndoDocument = slotRedoDocument = slotRecomputedDocument

    def _follow(self, objects: list[Any]) -> None:
        for obj in objects:
            try:
                _follow_properties(obj)
            except Problem as problem:
                FreeCAD.Console.PrintError(f"Axisfit: {problem}\n")


def watch_documents() -> None:
    FreeCAD.addDocumentObserver(_Observer())
