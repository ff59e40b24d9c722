"""What an axis carries, how fast, and where."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from axisfit import units
from axisfit.units import Dimension, DutyError
from axisfit_catalog.codes import OrderCode
from axisfit_catalog.errors import listed, near_hint

Value = float | str | None


@dataclass(frozen=True)
class Field:
    """One field of a duty: a quantity of `dimension`, or one of `words`."""

    name: str
    meaning: str
    dimension: Dimension = units.RATIO
    default: float | str | None = None
    least: float | None = 0
    above_zero: bool = False
    words: tuple[str, ...] = ()

    @property
    def unit(self) -> str:
        return self.dimension.unit

    def parse(self, value: object) -> float | str:
        """The value in this field's own unit. Raises `DutyError`."""
        if self.words:
            word = value.strip().lower() if isinstance(value, str) else ""
            word = _SYNONYMS.get(word, word)
            if word not in self.words:
                raise DutyError(self.name, f"must be {listed(self.words, 'or')}, not {value!r}")
            return word
        number = units.quantity(self.name, value, self.dimension)
        if self.above_zero and number < 1 / units.LARGEST:
            raise DutyError(self.name, f"must be more than 0, not {number:g}")
        if self.least is not None and number < self.least:
            bound = "cannot be negative" if self.least == 0 else f"must be at least {self.least:g}"
            raise DutyError(self.name, f"{bound}: {number:g} {self.unit}".strip())
        return number


_SYNONYMS = {"floor": "horizontal", "ceiling": "horizontal", "end plate": "plate"}
_CENTRE = "centre of gravity"

FIELDS: Mapping[str, Field] = {
    field.name: field
    for field in (
        Field("payload", "mass carried", units.MASS),
        Field("speed", "average over the stroke; for 5V, top speed", units.SPEED),
        Field("stroke_time", "time for one stroke, in place of speed", units.TIME, above_zero=True),
        Field("overhang", f"{_CENTRE} past the table's front end; negative is back", units.LENGTH, 0.0, None),
        Field("side", f"{_CENTRE} past the table's edge; negative is inward", units.LENGTH, 0.0, None),
        Field("height", f"{_CENTRE} above the table's top", units.LENGTH, 0.0, None),
        Field(
            "attitude",
            "how the axis is mounted",
            default="horizontal",
            words=("horizontal", "wall", "vertical"),
        ),
        Field("mount", "what the load is fixed to", default="table", words=("table", "plate")),
        Field("pressure", "supply, gauge", units.PRESSURE, 0.5),
        Field("force", "outside force along the travel", units.FORCE, 0.0),
        Field("temperature", "ambient", units.TEMPERATURE, least=-273.15),
        Field("acceleration", "5V: acceleration and braking", units.ACCELERATION),
        Field("fy", "5V: further force on the guide, sideways", units.FORCE, 0.0, None),
        Field("fz", "5V: further force on the guide, off the mounting face", units.FORCE, 0.0, None),
        Field("mx", "5V: further moment about the travel", units.MOMENT, 0.0, None),
        Field("my", "5V: further moment about the sideways axis", units.MOMENT, 0.0, None),
        Field("mz", "5V: further moment about the normal to the mounting face", units.MOMENT, 0.0, None),
        Field("service_factor", "5V: f_w; by speed if left out", least=1),
        Field("life", "5V: travel required", units.DISTANCE, 2000.0, above_zero=True),
    )
}


@dataclass(frozen=True, init=False, repr=False)
class Duty:
    """The work asked of an axis. A field that is left out is None, and its default is an assumption.

    A bare number is in the field's own unit; text may carry another. `notes` say where the values
    came from, and are repeated in the assumptions of a result.

    >>> Duty(payload="500 g", speed="0.3 m/s", pressure="5bar")
    Duty(payload=0.5, speed=300.0, pressure=0.5)
    """

    payload: float | None = None
    speed: float | None = None
    stroke_time: float | None = None
    overhang: float | None = None
    side: float | None = None
    height: float | None = None
    attitude: str | None = None
    mount: str | None = None
    pressure: float | None = None
    force: float | None = None
    temperature: float | None = None
    acceleration: float | None = None
    fy: float | None = None
    fz: float | None = None
    mx: float | None = None
    my: float | None = None
    mz: float | None = None
    service_factor: float | None = None
    life: float | None = None
    notes: tuple[str, ...] = ()

    def __init__(self, payload: Value = None, speed: Value = None, **fields: Value | Iterable[str]) -> None:
        values = self.__dict__
        notes = fields.pop("notes", ())
        if isinstance(notes, str) or not isinstance(notes, Iterable):
            raise DutyError("notes", "must be a list of texts")
        for name, value in {"payload": payload, "speed": speed, **fields}.items():
            if name not in FIELDS:
                raise DutyError(name, f"is not a field of a duty{near_hint(name, list(FIELDS))}")
            if value is not None:
                values[name] = FIELDS[name].parse(value)
        if "speed" in values and "stroke_time" in values:
            raise DutyError("speed", "and stroke_time are both given: give one of them")
        values["notes"] = tuple(notes)

    def to_dict(self) -> dict[str, Any]:
        """The fields that were given, in their own units."""
        values = self.__dict__
        return {name: values[name] for name in FIELDS if name in values}

    def replace(self, **changes: Value | Iterable[str]) -> Duty:
        """A copy with other values; None removes one. A new speed displaces a stroke time, and the reverse."""
        values: dict[str, Any] = self.to_dict() | {"notes": self.notes}
        if changes.get("speed") is not None or changes.get("stroke_time") is not None:
            values |= {"speed": None, "stroke_time": None}
        values.update(changes)
        return Duty(**values)

    def __repr__(self) -> str:
        return f"Duty({', '.join(f'{name}={value!r}' for name, value in self.to_dict().items())})"


#: A duty that may differ from model to model, as when it is measured from a part on the table.
DutyFor = Callable[[OrderCode], Duty]
