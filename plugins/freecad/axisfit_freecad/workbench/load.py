"""Have axisfit judge the bodies that an actuator carries. This only says where they are."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import FreeCAD
import Part

from . import Problem
from .actuator import frame_of, last_check, settled_record, update_record
from .selection import actuators_in, shape_in

if TYPE_CHECKING:
    from .running import Task

_AXES = {"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1)}
#: Shapes this close touch [mm].
_TOUCHING = 0.1


@dataclass
class Inputs:
    """What the model cannot tell. `weights` are by the name of a body, and `duty` holds fields as they were typed."""

    mount: str
    material: str = ""
    weights: dict[str, str] = field(default_factory=dict)
    duty: dict[str, str] = field(default_factory=dict)
    up: str = "z"


def _record(actuator: Any) -> dict[str, Any]:
    record = settled_record(actuator)
    if not record["table"]:
        raise Problem(f"{actuator.Label} is an accessory, and carries no load.")
    return record


def has_table(actuator: Any) -> bool:
    """A belt axis has none: its load goes on the end cap."""
    return bool(_record(actuator)["table"]["edge"]["value"])


def first_inputs(actuator: Any, bodies: list[Any]) -> Inputs:
    """Those of the last check. The mount is the table only if a body lies on its top, or if it was chosen so."""
    check = last_check(actuator)
    inputs = Inputs(**{name: check[name] for name in Inputs.__dataclass_fields__}) if check else Inputs("plate")
    if not has_table(actuator):
        inputs.mount = "plate"
    elif not check or {body.Name for body in bodies} != {body.Name for body in actuator.Carries}:
        inputs.mount = "table" if _on_table(actuator, bodies) else "plate"
    return inputs


def _on_table(actuator: Any, bodies: list[Any]) -> bool:
    frame, half = frame_of(actuator, "table"), _record(actuator)["table"]["edge"]["value"]
    length = -shape_in(frame, actuator).BoundBox.XMin
    # It stops short of the front end, which a body on the end plate touches too.
    top = Part.makePlane(length - 1, 2 * half, FreeCAD.Vector(-length, -half, 0))
    return any(top.distToShape(shape_in(frame, body))[0] < _TOUCHING for body in bodies)


def check_load(actuator: Any, bodies: list[Any], inputs: Inputs) -> Task[tuple[dict[str, Any], list[dict[str, Any]]]]:
    """The result, and the other models of the same drive that would pass. The actuator remembers the duty."""
    if any(obj.MustExecute or "Touched" in obj.State for obj in bodies):
        actuator.Document.recompute()
    record, frame = _record(actuator), frame_of(actuator, inputs.mount)
    for body in bodies:
        if not inputs.weights.get(body.Name) and actuators_in(body):
            raise Problem(f"Give the mass of {body.Label}: its model says too little of what it is made of.")
        if not inputs.weights.get(body.Name) and not inputs.material:
            raise Problem(f"Choose a material, or give {body.Label} a material or a mass of its own.")
    geometry, gravity = _geometry(actuator, bodies, inputs.mount, inputs.up), _gravity(frame, inputs.up)
    flags = ["--json", f"--mount={inputs.mount}", f"--gravity={','.join(map(repr, gravity))}"]
    flags += [f"--{name}={text}" for name, text in {**inputs.duty, "material": inputs.material}.items() if text]
    with TemporaryDirectory(prefix="axisfit-") as folder:
        for number, body in enumerate(bodies, 1):
            name = f"{number} " + re.sub(r"[^\w ()-]", "_", body.Label)[:40].strip()
            path = Path(folder, f"{name}.step")
            shape_in(frame, body).exportStep(str(path))
            flags.append(f"--payload-step={path}")
            flags += [f"--part={name}={inputs.weights[body.Name]}"] if inputs.weights.get(body.Name) else []
        try:
            result = yield ["check", *flags, "--", record["code"]]
            others = (yield ["select", f"--stroke={record['stroke']}", *flags])["candidates"]
        except Problem as problem:
            raise Problem(str(problem).replace(str(Path(folder, "_"))[:-1], "")) from None
    check = {**vars(inputs), "owner": actuator.Name, "code": record["code"], "geometry": geometry}
    actuator.Document.openTransaction("Check load")
    actuator.Carries = bodies
    update_record(actuator, check={**check, "judged": result["duty"]})
    actuator.Document.commitTransaction()
    actuator.Document.recompute()
    pneumatic = "thrust_retract" in result["figures"]
    passing = [each for each in others if each["verdict"] == "pass" and (each["air"] is not None) == pneumatic]
    return result, [each for each in passing if each["code"] != result["code"]]


def checked_duty(actuator: Any) -> dict[str, Any] | None:
    """The duty of the last check, if there was one. Raises `Problem` if the model has changed since."""
    record, check = settled_record(actuator), last_check(actuator)
    if not check:
        return None
    then = check["geometry"]
    now = _geometry(actuator, actuator.Carries, check["mount"], check["up"]) if check["code"] == record["code"] else []
    if len(now) != len(then) or not all(math.isclose(a, b, rel_tol=1e-6, abs_tol=1e-4) for a, b in zip(now, then)):
        raise Problem(f"{actuator.Label}, or its load, has changed since the last check; run Check load on it again.")
    duty: dict[str, Any] = check["judged"]
    return duty


def _gravity(frame: Any, up: str) -> list[float]:
    return list(frame.Rotation.inverted().multVec(-FreeCAD.Vector(*_AXES[up])))


def _geometry(actuator: Any, bodies: list[Any], mount: str, up: str) -> list[float]:
    """Numbers that change whenever the duty would."""
    frame = frame_of(actuator, mount)
    numbers = _gravity(frame, up)
    for shape in (shape_in(frame, body) for body in bodies):
        for solid in shape.Solids:
            numbers += [solid.Volume, *solid.CenterOfMass]
    return numbers
