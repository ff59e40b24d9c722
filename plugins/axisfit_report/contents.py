"""What a calculation sheet holds, whichever form it takes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from axisfit import __version__
from axisfit.advice import Advice, headroom
from axisfit.axis import figure_of
from axisfit.duty import FIELDS, Field
from axisfit.formula import Symbol
from axisfit.result import Case, Result, case_of
from axisfit.working import Working
from axisfit_catalog.figures import Figure, Gap


@dataclass(frozen=True)
class Input:
    field: Field
    label: str
    value: float | str
    origin: str


@dataclass(frozen=True)
class Rating:
    """A figure that the formulas read, at the duty's speed and at both ends of its range."""

    symbol: Symbol
    figure: Figure | Gap
    cautious: float
    generous: float

    @property
    def meaning(self) -> str:
        return self.figure.what if isinstance(self.figure, Gap) else self.figure.table or self.figure.name

    @property
    def source(self) -> str:
        if isinstance(self.figure, Gap):
            return f"MISSING: {self.figure.reason}. Where: {self.figure.where}"
        return f"{'USER: ' * self.figure.from_user}{self.figure.source}"


@dataclass(frozen=True)
class Contents:
    result: Result
    advice: Advice
    title: str
    issued: date

    @property
    def case(self) -> Case:
        return case_of(self.result)

    @property
    def description(self) -> str:
        code = self.case.axis.code
        return ", ".join([code.series.title, f"stroke {code.stroke} mm", *(choice.text for choice in code.choices)])

    @property
    def imprint(self) -> str:
        return f"axisfit {__version__}, {self.issued.isoformat()}"

    @property
    def outlook(self) -> list[str]:
        """How much more would pass, or what would pass instead."""
        return list(headroom(self.result, self.advice)) if self.result.verdict == "pass" else [str(self.advice)]

    @cached_property
    def working(self) -> Working:
        return Working(*self.case)

    def inputs(self) -> Iterator[Input]:
        """The duty as the formulas read it, in the order of its fields."""
        axis, payload, speed = self.case
        arrangement, given = axis.calculation.arrangement, axis.duty.to_dict()
        labels = {symbol.name: symbol.label for symbol in axis.calculation.leaves if symbol.kind == "input"}
        values: dict[str, float | str] = {"payload": payload, "speed": speed, **axis.inputs}
        values["attitude"] = arrangement.attitude
        if axis.method.area_unit is not None:
            values["mount"] = arrangement.mount
        for name, field in FIELDS.items():
            if name in values:
                origin = "given" if name in given else "from the stroke time" if name == "speed" else "assumed"
                yield Input(field, labels.get(name, name), values[name], origin)

    def ratings(self) -> Iterator[Rating]:
        axis = self.case.axis
        generous = Working(*self.case, "generous")
        for symbol in axis.calculation.figures:
            yield Rating(symbol, figure_of(axis.code, symbol.name), self.working.value(symbol), generous.value(symbol))
