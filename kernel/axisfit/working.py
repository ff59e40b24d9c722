"""A calculation with its numbers put in, for people to read."""

from __future__ import annotations

import math
from dataclasses import dataclass

from axisfit.axis import Axis, End, amount_at, figure_of
from axisfit.calculation import Limit, Step
from axisfit.formula import TEXT, Expr, Symbol
from axisfit.units import KGF

_SI = {"kgf": (KGF, "N"), "kgf·cm": (KGF / 100, "N·m"), "kgf/cm²": (KGF / 100, "MPa")}


def in_si(value: float, unit: str, name: str = "") -> tuple[float, str]:
    """A value in a catalogue's unit, in SI. `name` tells an energy from a moment, which share kgf·cm."""
    factor, unit = _SI.get(unit, (1.0, unit))
    return value * factor, "J" if name == "energy" else unit


def number_text(value: float, digits: int = 4) -> str:
    """A number to `digits` significant digits, never in powers of ten while it is of a workshop's size.

    >>> [number_text(value) for value in (0.75573, 123456.7, 0.00001234, math.inf)]
    ['0.7557', '123457', '0.00001234', '∞']
    """
    if math.isinf(value):
        return "∞"
    if not 1e-7 <= abs(value) < 1e12:
        return f"{value + 0.0:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{value:.0f}"


@dataclass(frozen=True)
class Line:
    """One step: its formula in symbols, the same in numbers, and what it comes to."""

    title: str
    symbol: str
    formula: str
    numbers: str
    value: float
    unit: str
    source: str

    def __str__(self) -> str:
        sides = dict.fromkeys([self.symbol, self.formula, self.numbers, number_text(self.value)])
        return f"{' = '.join(sides)} {self.unit}".strip()


class Working:
    """Every value of an axis's calculation at one payload and speed, at one end of the ranges."""

    def __init__(self, axis: Axis, payload: float, speed: float, end: End = "cautious") -> None:
        self.axis, self.end = axis, end
        sheet = axis.calculation
        values = axis.bind(sheet.everything, end)(payload, speed)
        self._named = {"payload": payload, "speed": speed, **axis.inputs}
        self._named.update((step.symbol.name, value) for step, value in zip(sheet.steps, values, strict=False))
        sides = values[len(sheet.steps) :]
        #: The value and the bound of each limit.
        self.values, self.bounds = sides[::2], sides[1::2]

    def value(self, symbol: Symbol) -> float:
        if symbol.kind in ("input", "step"):
            return self._named[symbol.name]
        amount = amount_at(figure_of(self.axis.code, symbol.name), self.end)
        return amount if isinstance(amount, float) else amount.at(self._named["speed"])

    def line(self, step: Step) -> Line:
        numbers = TEXT.write(step.expr, lambda symbol: number_text(self.value(symbol), 5))
        source = f"{self.axis.code.series.name} {step.source}"
        value = self.value(step.symbol)
        return Line(step.title, step.symbol.label, formula_text(step.expr), numbers, value, step.unit, source)

    def of_limit(self, index: int) -> tuple[str, ...]:
        """The steps behind a limit, and then the comparison itself."""
        sheet = self.axis.calculation
        limit = sheet.limits[index]
        lines = [str(self.line(step)) for step in sheet.steps_behind([limit.value, limit.bound])]
        value, bound = number_text(self.values[index]), number_text(self.bounds[index])
        unit = f" {limit.unit}".rstrip()
        source = f"{self.axis.code.series.name} {limit.source}"
        return (*lines, f"{requirement(limit)} is required: {value}{unit} against {bound}{unit} ({source})")


def formula_text(expr: Expr | float) -> str:
    return TEXT.write(expr, lambda symbol: symbol.label)


def requirement(limit: Limit) -> str:
    sign = "≥" if limit.lower else "<" if limit.strict else "≤"
    return f"{formula_text(limit.value)} {sign} {formula_text(limit.bound)}"
