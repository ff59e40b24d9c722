"""What would pass instead: less payload, less speed, or another model."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from axisfit.duty import DutyFor
from axisfit.limits import payload_limit, round_down, speed_limit
from axisfit.methods import METHODS
from axisfit.result import Check, Result, case_of
from axisfit.selection import explicit, size_order
from axisfit.sizing import check
from axisfit.units import DutyError
from axisfit.working import number_text
from axisfit_catalog.catalog import Catalog
from axisfit_catalog.codes import OrderCode
from axisfit_catalog.errors import listed

#: Checks of a range that no payload or speed mends.
_SETTINGS = ("pressure", "temperature", "acceleration")


@dataclass(frozen=True)
class Advice:
    """Each of these passes with the rest of the duty unchanged; None where nothing of the kind does."""

    payload: float | None
    speed: float | None
    model: str | None
    settings: tuple[str, ...] = ()

    def __str__(self) -> str:
        ways = []
        if self.payload:
            ways.append(f"at most {number_text(round_down(self.payload))} kg at this speed")
        if self.speed:
            ways.append(f"at most {number_text(round_down(self.speed))} mm/s with this payload")
        if self.model:
            ways.append(f"{self.model} (its mounting differs)")
        needs = f"It needs {listed(self.settings)}." if self.settings else ""
        if not ways:
            return needs or "No one change of payload, speed or model would pass."
        return f"{needs} Would pass: {'; or '.join(ways)}.".strip()


def advise(result: Result, catalog: Catalog, duty_for: DutyFor | None = None, *, other_models: bool = True) -> Advice:
    """The limits of `result`'s own model and, unless it passes, the nearest other model that does."""
    case = case_of(result)
    payload, speed = payload_limit(case.axis, case.speed), speed_limit(case.axis, case.payload)
    if result.verdict == "pass":
        return Advice(payload, speed, None)
    settings: tuple[str, ...] = ()
    if payload is None and speed is None:
        settings = tuple(_setting(each) for each in result.checks if each.name in _SETTINGS and each.verdict == "fail")
    return Advice(payload, speed, _other_model(result, catalog, duty_for) if other_models else None, settings)


def headroom(result: Result, advice: Advice) -> Iterator[str]:
    """How much further a passing result could go."""
    _, payload, speed = case_of(result)
    if advice.payload is not None:
        most = max(round_down(advice.payload), payload)
        yield f"It could carry up to {number_text(most)} kg at this speed ({number_text(most - payload, 3)} kg more)."
    if advice.speed is not None:
        yield f"It could run at up to {number_text(max(round_down(advice.speed), speed))} mm/s with this payload."


def _setting(broken: Check) -> str:
    bound = broken.limit
    shown = math.copysign(round_down(abs(bound)), bound) if not broken.lower else math.ceil(bound * 1000 - 1e-6) / 1000
    return f"{broken.name} of at {'least' if broken.lower else 'most'} {number_text(shown)} {broken.unit}"


def _other_model(result: Result, catalog: Catalog, duty_for: DutyFor | None) -> str | None:
    for code in _alternatives(case_of(result).axis.code, catalog):
        try:
            duty = duty_for(code) if duty_for else result.duty
            if check(code, duty).verdict == "pass":
                return code.code
        except DutyError:
            continue
    return None


@lru_cache(maxsize=1024)
def _alternatives(code: OrderCode, catalog: Catalog) -> tuple[OrderCode, ...]:
    """Models with the stroke and the same drive, its own series first and there with its own options.

    A belt axis is no substitute for an air slide, nor the reverse: their speeds mean different things.
    """
    pneumatic = METHODS[code.series.method].area_unit is not None
    found = []
    for model in catalog.models(code.stroke):
        if (METHODS[model.series.method].area_unit is not None) != pneumatic:
            continue
        same = model.series is code.series
        if same and all(value in model.series.options[name].choices_for(model.size) for name, value in code.written):
            found.append(explicit(replace(model, written=code.written)))
        found.append(explicit(model))
    others = [other for other in dict.fromkeys(found) if other != explicit(code)]
    return tuple(sorted(others, key=lambda other: (other.stroke, other.series is not code.series, size_order(other))))
