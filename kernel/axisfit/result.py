"""The one result that every tool shows."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from axisfit.assumptions import assumptions_of
from axisfit.axis import Axis, Verdict, worst
from axisfit.duty import Duty
from axisfit.limits import payload_limit, speed_limit
from axisfit.working import Working, in_si
from axisfit_catalog.figures import Gap


class Case(NamedTuple):
    """What was judged: a prepared axis at a payload [kg] and a speed [mm/s]."""

    axis: Axis
    payload: float
    speed: float


@dataclass(frozen=True)
class Check:
    """One limit, in SI and at the cautious end. `ratio` is 1 on the limit and above 1 past it.

    `limit` is a lower bound where `lower` is set. `working` is in the catalogue's own units.
    """

    name: str
    value: float
    limit: float
    unit: str
    ratio: float
    verdict: Verdict
    lower: bool
    working: tuple[str, ...]


@dataclass(frozen=True)
class Result:
    """The verdict on an order code and a duty. Numbers are those of the cautious end.

    `utilisation` is the largest ratio of a load to its limit, and `governing` names the check that decides.
    """

    code: str
    duty: Duty
    verdict: Verdict
    load_factor: float
    utilisation: float
    governing: str
    _case: Case = field(repr=False, compare=False)

    # The rest is worked out when it is asked for: an audit of thousands of rows reads little of it.

    @cached_property
    def _working(self) -> Working:
        return Working(*self._case)

    @cached_property
    def _verdicts(self) -> list[Verdict]:
        return self._case.axis.verdicts(self._case.payload, self._case.speed)

    @cached_property
    def _shown(self) -> list[int]:
        """One limit for each check: of a range, the upper end unless the lower has the worse verdict."""
        shown: dict[str, int] = {}
        for index, limit in enumerate(self._case.axis.calculation.limits):
            first = shown.setdefault(limit.name, index)
            if worst([self._verdicts[first], self._verdicts[index]]) != self._verdicts[first]:
                shown[limit.name] = index
        return list(shown.values())

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        return tuple(map(self._check, self._shown))

    def _check(self, index: int) -> Check:
        limit, working = self._case.axis.calculation.limits[index], self._working
        value, unit = in_si(working.values[index], limit.unit, limit.name)
        bound, _ = in_si(working.bounds[index], limit.unit, limit.name)
        ratio = max(self._case.axis.ratios(self._case.payload, self._case.speed)[index], 0.0)
        verdict = self._verdicts[index]
        return Check(limit.name, value, float(bound), unit, ratio, verdict, limit.lower, working.of_limit(index))

    @cached_property
    def figures(self) -> dict[str, float]:
        """Moments, the terms of the load factor, thrust, life and torque, by name and in SI."""
        steps = (step for step in self._case.axis.calculation.steps if step.figure)
        named = {step.figure: in_si(float(self._working.value(step.symbol)), step.unit)[0] for step in steps}
        return {"speed": self._case.speed, **named, "mass": self._case.axis.method.mass(self._case.axis.code)}

    @cached_property
    def assumptions(self) -> tuple[str, ...]:
        """Each default, missing figure and user's figure that bears on this result."""
        return tuple(assumptions_of(*self._case))

    @cached_property
    def _gaps(self) -> list[Gap]:
        code, sheet = self._case.axis.code, self._case.axis.calculation
        open_ = zip(sheet.limit_figures, self._verdicts, strict=True)
        names = dict.fromkeys(name for names, verdict in open_ if verdict == "unverified" for name in names)
        return [gap for name in names if isinstance(gap := code.figures.get(name), Gap)]

    @property
    def missing(self) -> tuple[str, ...]:
        """The figures that an unverified check depends on, each with its place in the printed catalogue."""
        return tuple(f"{gap.what}: {gap.where}" for gap in self._gaps)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints. It is strict JSON: an endless number is None."""
        axis, payload, speed = self._case
        return {
            "code": self.code,
            "verdict": self.verdict,
            "load_factor": finite(self.load_factor),
            "utilisation": finite(self.utilisation),
            "governing": self.governing,
            "max_payload": finite(payload_limit(axis, speed)),
            "max_speed": finite(speed_limit(axis, payload)),
            "duty": self.duty.to_dict(),
            "missing": list(self.missing),
            "assumptions": list(self.assumptions),
            "figures": {name: finite(value) for name, value in self.figures.items()},
            "checks": [
                {
                    "name": check.name,
                    "value": finite(check.value),
                    "limit": finite(check.limit),
                    "unit": check.unit,
                    "ratio": finite(check.ratio),
                    "verdict": check.verdict,
                    "lower": check.lower,
                    "working": list(check.working),
                }
                for check in self.checks
            ],
        }


def case_of(result: Result) -> Case:
    """For axisfit's own tools; it is no attribute, so as to stay out of the public surface."""
    return result._case


def finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None
