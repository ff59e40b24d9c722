"""An order code with the fixed part of its duty, prepared to judge payloads and speeds quickly."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any, Literal, NamedTuple

from axisfit.calculation import ROUNDING, Arrangement, Binder
from axisfit.duty import FIELDS, Duty
from axisfit.methods import METHODS, calculation
from axisfit.units import DutyError
from axisfit_catalog.codes import OrderCode
from axisfit_catalog.errors import listed
from axisfit_catalog.figures import Amount, Figure, Gap

Verdict = Literal["pass", "unverified", "fail"]
End = Literal["cautious", "generous"]
Bound = float | Callable[[float], float]

#: The fields whose mere presence changes a method's formulas.
_SHAPING = frozenset({"overhang", "temperature", "service_factor"})
_DEFAULTS = {name: field.default for name, field in FIELDS.items() if isinstance(field.default, float)}
_CLEAR, _BROKEN = 1 - ROUNDING, 1 + ROUNDING


class Reading(NamedTuple):
    """A verdict without its working. Numbers are those of the cautious end."""

    verdict: Verdict
    utilisation: float
    governing: str


class Axis:
    """`duty` fixes all but payload and speed, which `evaluate` takes as checked numbers [kg, mm/s].

    An axis that is not `moving` is judged on its static loads: no stop, no acceleration, no speed range.

    >>> from axisfit_catalog.loader import built_in
    >>> Axis(built_in().actuator("SD12-30"), Duty()).evaluate(0.5, 400)
    Reading(verdict='fail', utilisation=1.45..., governing='energy')
    """

    def __init__(self, code: OrderCode, duty: Duty, *, moving: bool = True) -> None:
        self.code, self.duty = code, duty
        self.method = method = METHODS[code.series.method]
        fields: dict[str, Any] = duty.to_dict() | ({} if moving else {"acceleration": 0.0})
        name = code.series.name
        for field in method.requires:
            if field not in fields:
                raise DutyError(field, f"is required for {name}")
        for field in method.refuses:
            if fields.get(field):
                raise DutyError(field, f"cannot be judged for {name}: its method takes a load by payload and offsets")
        attitude = duty.attitude or method.attitudes[0]
        if attitude not in method.attitudes:
            raise DutyError("attitude", f"must be {listed(method.attitudes, 'or')} for {name}, not {attitude}")
        arrangement = Arrangement(attitude, duty.mount or "table", _SHAPING.intersection(fields), moving)
        self.calculation = sheet = calculation(code.series.method, arrangement)
        #: The fixed inputs that the formulas read, with defaults filled in.
        self.inputs: dict[str, float] = {
            field: fields[field] if field in fields else _DEFAULTS[field] for field in sheet.inputs[2:]
        }
        self._cautious = self.bind(sheet.ratios, "cautious")
        self._names = [limit.name for limit in sheet.limits]
        self._loads = sheet.loads
        self._life = self._names.index("life") if "life" in self._names else 0

    def bind(self, binder: Binder, end: End) -> Callable[[float, float], tuple[float, ...]]:
        figures = _bound_figures(self.code, self.calculation.arrangement, end)
        return binder(*figures, *self.inputs.values())

    @cached_property
    def _generous(self) -> Callable[[float, float], tuple[float, ...]]:
        return self.bind(self.calculation.ratios, "generous")

    def speed_for(self, stroke_time: float) -> float:
        """The speed [mm/s] that the method takes for a whole stroke in `stroke_time` [s]."""
        speed = self.method.speed(self.code.stroke, stroke_time, self.inputs.get("acceleration", 0.0))
        return float(f"{speed:.12g}")

    def evaluate(self, payload: float, speed: float) -> Reading:
        ratios = self._cautious(payload, speed)
        utilisation = max(ratios[: self._loads])
        if max(ratios) < _CLEAR and ratios[self._life] <= utilisation:
            # The usual case, and the bridge's hot path: this spares the named tuple's own constructor.
            return tuple.__new__(Reading, ("pass", utilisation, self._names[ratios.index(utilisation)]))
        governing = ratios.index(utilisation)
        if utilisation > _BROKEN and self._generous(payload, speed)[governing] > _BROKEN:
            return Reading("fail", utilisation, self._names[governing])
        verdicts = self.verdicts(payload, speed)
        verdict = worst(verdicts)
        return Reading(verdict, utilisation, self._names[self._governing(ratios, verdicts, verdict)])

    def ratios(self, payload: float, speed: float, end: End = "cautious") -> tuple[float, ...]:
        """The ratio of each of `calculation.limits`."""
        return (self._cautious if end == "cautious" else self._generous)(payload, speed)

    def verdicts(self, payload: float, speed: float) -> list[Verdict]:
        """The verdict on each of `calculation.limits`."""
        ends = zip(
            self.calculation.thresholds,
            self._cautious(payload, speed),
            self._generous(payload, speed),
            strict=True,
        )
        return [
            "pass" if cautious <= most else "unverified" if generous <= most else "fail"
            for most, cautious, generous in ends
        ]

    def nearness(self, payload: float, speed: float, end: End = "cautious") -> float:
        """Utilisation, or the share of the life if that is greater: at the generous end, 1 is where `fail` starts."""
        ratios = self.ratios(payload, speed, end)
        return max(*ratios[: self._loads], ratios[self._life])

    def _governing(self, ratios: Sequence[float], verdicts: Sequence[Verdict], verdict: Verdict) -> int:
        """The worst load among the limits that earned the verdict, or else the worst of those limits."""
        earned = [index for index, each in enumerate(verdicts) if each == verdict]
        loads = [index for index in earned if index < self._loads]
        if verdict == "pass":
            loads.append(self._life)
        return max(loads or earned, key=ratios.__getitem__)


def worst(verdicts: Sequence[Verdict]) -> Verdict:
    return "fail" if "fail" in verdicts else "unverified" if "unverified" in verdicts else "pass"


def figure_of(code: OrderCode, name: str) -> Figure | Gap:
    """A figure that a formula reads; the stroke is one too."""
    if name == "stroke":
        return Figure(name, float(code.stroke), "mm", "order code")
    return code.figures[name]


def amount_at(figure: Figure | Gap, end: End) -> Amount:
    """A figure at one end of its range. One that is left out counts as zero."""
    amount = figure.value if isinstance(figure, Figure) else getattr(figure, end)
    assert not isinstance(amount, str)  # the loader admits only numbers and curves where a method reads
    return 0.0 if amount is None else amount


@lru_cache(maxsize=4096)
def _bound_figures(code: OrderCode, arrangement: Arrangement, end: End) -> tuple[Bound, ...]:
    bound: list[Bound] = []
    for symbol in calculation(code.series.method, arrangement).figures:
        amount = amount_at(figure_of(code, symbol.name), end)
        if not isinstance(amount, float):
            bound.append(amount.at)
        else:
            bound.append(_level(amount) if symbol.kind == "curve" else amount)
    return tuple(bound)


def _level(value: float) -> Callable[[float], float]:
    return lambda speed: value
