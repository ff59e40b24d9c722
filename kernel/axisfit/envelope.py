"""Payload against speed: where an axis passes, where it fails, and the unverified band between."""

from __future__ import annotations

import math
from typing import NamedTuple

from axisfit.axis import Axis, End
from axisfit.formula import Symbol, parts
from axisfit.limits import payload_limit
from axisfit.working import Working

_ENDS: tuple[End, ...] = ("cautious", "generous")


class Point(NamedTuple):
    """At `speed` [mm/s], payloads up to `passes` [kg] pass, and those above `fails` fail."""

    speed: float
    passes: float
    fails: float


def envelope(axis: Axis, reach: float = 0, samples: int = 80) -> list[Point]:
    """Points from standstill to a little past the top speed, or past `reach` [mm/s] if that is higher.

    Each step in the method gets a point on either side, so straight lines between the points are true to it.
    """
    corners = _corners(axis)
    top = 1.1 * max(reach, *corners, 1.0)
    speeds = {top * index / samples for index in range(samples + 1)}
    speeds |= {corner * nudge for corner in corners for nudge in (1 - 1e-6, 1, 1 + 1e-6)}
    return [Point(speed, *(payload_limit(axis, speed, end) or 0.0 for end in _ENDS)) for speed in sorted(speeds)]


def _corners(axis: Axis) -> set[float]:
    """The ends of the speed range, and the speeds at which a coefficient steps."""
    sheet, corners = axis.calculation, set()
    switches = [part for step in sheet.steps for part in parts(step.expr) if part.form.startswith("if_")]
    for end in _ENDS:
        working = Working(axis, 0, 0, end)
        corners |= {bound for limit, bound in zip(sheet.limits, working.bounds, strict=True) if limit.name == "speed"}
        for switch in switches:
            bound = switch.operands[1]
            if isinstance(bound, Symbol | float | int):
                corners.add(working.value(bound) if isinstance(bound, Symbol) else bound)
    return {corner for corner in corners if math.isfinite(corner)}
