"""What a bridge's configuration says, once it has been read and checked."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal

from axisfit import units
from axisfit.duty import FIELDS, Duty
from axisfit.units import Dimension
from axisfit_catalog.codes import OrderCode
from axisfit_plc.alarms import Timing

#: A flag is true or false, a count is a whole number, and a quantity is any number.
Kind = Literal["flag", "count", "quantity"]

SHARE = Dimension({"": 1, "%": 0.01})
SPEEDS = ("speed", "stroke_time", "velocity")

#: What a tag can stand for, with its dimension if it is a quantity.
INPUTS: Mapping[str, Dimension | Kind] = {
    **{name: "count" if field.words else field.dimension for name, field in FIELDS.items()},
    "velocity": units.SPEED,
    "strokes": "count",
    "reset": "flag",
}
OUTPUTS: Mapping[str, Dimension | Kind] = {
    "alarm": "flag",
    "warning": "flag",
    "valid": "flag",
    "reason": "count",
    "utilisation": SHARE,
    "max_speed": units.SPEED,
    "life_used": SHARE,
}

#: The moments that a peak hold keeps: those of the greatest payload, kinetic energy and speed.
PEAKS = ("Heaviest", "Hardest", "Fastest")


@dataclass(frozen=True)
class Signal:
    """A tag in a `role`. The tag's number × `scale` + `offset` is the quantity in `unit`.

    `place` is where the configuration names it. `type` is how the import and the simulator declare it.
    """

    role: str
    tag: str
    place: str
    kind: Kind = "quantity"
    written: bool = False
    dimension: Dimension = units.RATIO
    unit: str = ""
    scale: float = 1.0
    offset: float = 0.0
    type: str = ""
    #: Whether it is a member of a peak hold.
    held: bool = False

    @cached_property
    def plain(self) -> bool:
        """Whether the tag holds the quantity just as axisfit counts it."""
        return (self.scale, self.offset, self.unit) == (1, 0, self.dimension.unit)

    def quantity(self, number: float) -> float:
        return number if self.plain else self.dimension.convert(number * self.scale + self.offset, self.unit)

    def number(self, quantity: float) -> float:
        if self.plain:
            return quantity
        in_unit = quantity / self.dimension.factors[self.unit] + self.dimension.zeros.get(self.unit, 0)
        return float(f"{(in_unit - self.offset) / self.scale:.12g}")


@dataclass(frozen=True)
class PeakHold:
    """The members of a peak hold's tag. Each of `moments` has the payload and the speed, if those are read."""

    tag: str
    sequence: Signal
    ack: Signal
    moments: tuple[tuple[Signal | None, Signal | None], ...]


@dataclass(frozen=True)
class Policy:
    """When an axis raises and clears its alarm and its warning. Shares are of the limit."""

    timing: Timing = Timing()  # noqa: RUF009
    deadband: float = 0.05
    warn_at: float = 0.9
    unverified: str = "warning"


@dataclass(frozen=True)
class AxisConfig:
    """`duty` has the fixed fields. A payload down to -`drift` [kg] is zero; below `standstill` [mm/s] it stands."""

    name: str
    code: OrderCode
    duty: Duty
    read: Mapping[str, Signal]
    write: Mapping[str, Signal]
    policy: Policy
    peak_hold: PeakHold | None
    drift: float | None
    standstill: float

    @cached_property
    def speed(self) -> Signal | None:
        """The tag that tells how fast the axis goes, in whichever way."""
        return next((self.read[role] for role in SPEEDS if role in self.read), None)

    @cached_property
    def counts_life(self) -> bool:
        """Whether the method rates a life, and some tag tells how far the axis travels."""
        return "rated_life" in self.code.figures and not {"velocity", "speed", "strokes"}.isdisjoint(self.read)

    def signals(self) -> Iterator[Signal]:
        yield from self.read.values()
        if hold := self.peak_hold:
            # The sequence is read first: once it is seen to be new, the moments stand still until the ack.
            yield from (hold.sequence, hold.ack)
            yield from (signal for moment in hold.moments for signal in moment if signal)
        yield from self.write.values()


@dataclass(frozen=True)
class ControllerConfig:
    """Times are in seconds. `retry` is the first wait before connecting again."""

    name: str
    protocol: str
    path: str
    period: float
    timeout: float
    retry: float
    heartbeat: Signal | None
    axes: tuple[AxisConfig, ...]

    def signals(self) -> Iterator[Signal]:
        for axis in self.axes:
            yield from axis.signals()
        if self.heartbeat:
            yield self.heartbeat


@dataclass(frozen=True)
class History:
    """Where events and trends are recorded, and for how many `days`."""

    file: Path
    days: float

    @property
    def simulated(self) -> History:
        """A trial's overloads must not be taken for the real machine's."""
        return History(self.file.with_suffix(f".simulated{self.file.suffix}"), self.days)


@dataclass(frozen=True)
class Config:
    """`state` is the file that keeps alarms and life across restarts. Without it or `history`, nothing is kept."""

    file: Path
    controllers: tuple[ControllerConfig, ...]
    state: Path | None
    history: History | None
