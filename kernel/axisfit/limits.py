"""The inverse of a check: the most payload at a speed, and the most speed for a payload."""

from __future__ import annotations

import math
from collections.abc import Callable

from axisfit.axis import Axis, End
from axisfit.duty import Duty
from axisfit.sizing import actuator, payload_of, speed_of
from axisfit.units import LARGEST
from axisfit_catalog.catalog import Catalog
from axisfit_catalog.codes import OrderCode

_DIGITS = 7


def max_payload(code: str | OrderCode, duty: Duty, *, catalog: Catalog | None = None) -> float | None:
    """The greatest payload [kg] that passes with the rest of `duty`; None if not even an empty axis does.

    >>> max_payload("SD12-30", Duty(speed=300, overhang=-30, side=20, height=30))
    0.6111111
    """
    axis = Axis(actuator(code, catalog), duty)
    return payload_limit(axis, speed_of(axis))


def max_speed(code: str | OrderCode, duty: Duty, *, catalog: Catalog | None = None) -> float | None:
    """The greatest speed [mm/s] that passes with the rest of `duty`; None if no speed does.

    >>> max_speed("SD12-30", Duty(payload=0.5, overhang=-30, side=20, height=30))
    300.0
    """
    return speed_limit(Axis(actuator(code, catalog), duty), payload_of(duty))


def payload_limit(axis: Axis, speed: float, end: End = "cautious") -> float | None:
    """At the cautious end, the most that passes; at the generous end, the most that does not fail."""
    return _greatest(lambda payload: _holds(axis, payload, speed, end), start=1.0)


def speed_limit(axis: Axis, payload: float, end: End = "cautious") -> float | None:
    """As `payload_limit`, for speed. The lowest allowed speed is met last, since going faster mends it."""
    limits = axis.calculation.limits
    slow = next((index for index, limit in enumerate(limits) if limit.name == "speed" and limit.lower), None)
    speed = _greatest(lambda speed: _holds(axis, payload, speed, end, but=slow), start=512.0)
    return speed if speed and _holds(axis, payload, min(speed, LARGEST), end) else None


def _holds(axis: Axis, payload: float, speed: float, end: End, but: int | None = None) -> bool:
    pairs = zip(axis.ratios(payload, speed, end), axis.calculation.thresholds, strict=True)
    return all(ratio <= most or index == but for index, (ratio, most) in enumerate(pairs))


def _greatest(holds: Callable[[float], bool], start: float) -> float | None:
    """The greatest number of seven digits at which `holds`, which once false stays false.

    Halving needs no smoothness, so it lands exactly on a step such as that at 300 mm/s.
    """
    if not holds(0.0):
        return None
    low, high = 0.0, start
    while holds(high):
        if high > LARGEST:
            return math.inf
        low, high = high, high * 4
    while high - low > high * 10.0 ** -(_DIGITS + 1):
        if high < 1 / LARGEST:
            return 0.0
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    rounded = float(f"{high:.{_DIGITS}g}")
    return rounded if holds(rounded) else round_down(low, _DIGITS)


def round_down(value: float, digits: int = 3) -> float:
    """A limit shortened for reading, so that what is read still passes.

    >>> round_down(0.6119), round_down(1299.9), round_down(300.0)
    (0.611, 1290.0, 300.0)
    """
    if not 0 < value < math.inf:
        return value
    mantissa, exponent = f"{value:.14e}".split("e")
    return float(f"{mantissa[: digits + 1]}e{exponent}")
