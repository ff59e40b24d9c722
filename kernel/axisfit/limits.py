"""The inverse of a check: the most payload at a speed, and the most speed for a payload."""

from __future__ import annotations

import math
from collections.abc import Callable

from axisfit.axis import Axis, End
from axisfit.units import LARGEST

_DIGITS = 7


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
