"""One figure of a catalogue: printed, supplied by a user, or missing and held as a range."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise


@dataclass(frozen=True)
class Curve:
    """A value against speed [mm/s]: straight between its points, level beyond them.

    >>> Curve(((0, 1092), (3000, 764))).at(1500)
    928.0
    """

    points: tuple[tuple[float, float], ...]

    def at(self, speed: float) -> float:
        if speed <= self.points[0][0]:
            return self.points[0][1]
        for (speed0, value0), (speed1, value1) in pairwise(self.points):
            if speed <= speed1:
                return value0 + (value1 - value0) * (speed - speed0) / (speed1 - speed0)
        return self.points[-1][1]

    def __str__(self) -> str:
        return ", ".join(f"{value:g} at {speed:g} mm/s" for speed, value in self.points)


@dataclass(frozen=True)
class Falloff:
    """1 up to a speed [mm/s], and inversely proportional to speed above it.

    >>> Falloff(100).at(400)
    0.25
    """

    above: float

    def at(self, speed: float) -> float:
        return 1.0 if speed <= self.above else self.above / speed

    def __str__(self) -> str:
        return f"min(1, {self.above:g} / speed)"


Amount = float | Curve | Falloff


def scaled(amount: float | Curve, factor: float) -> float | Curve:
    if isinstance(amount, Curve):
        return Curve(tuple((speed, value * factor) for speed, value in amount.points))
    return amount * factor


def amount_text(amount: Amount | str) -> str:
    if isinstance(amount, float):
        return "no limit" if amount == float("inf") else f"{amount:g}"
    return str(amount)


@dataclass(frozen=True)
class Figure:
    """A known value with its unit and source. `from_user` marks one read from a user's file."""

    name: str
    value: Amount | str
    unit: str
    source: str
    table: str = ""
    note: str = ""
    doubtful: bool = False
    from_user: bool = False

    def __str__(self) -> str:
        return f"{amount_text(self.value)} {self.unit}".strip()


@dataclass(frozen=True)
class Gap:
    """A figure that our copy of the catalogue lacks, with the range that it is taken to lie in.

    Both ends are None where no limit depends on the figure, and it is simply left out.
    """

    name: str
    what: str
    where: str
    reason: str
    unit: str
    cautious: Amount | None
    generous: Amount | None
    from_user: bool = False

    def __str__(self) -> str:
        if self.cautious is None or self.generous is None:
            return "left out"
        ends = f"{amount_text(self.cautious)} (cautious) to {amount_text(self.generous)} (generous)"
        return f"{ends}, in {self.unit}" if self.unit else ends
