"""What the pneumatic slide tables have in common."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from axisfit.calculation import Calculation
from axisfit.formula import Expr, Symbol
from axisfit.methods.method import figure, given, limit_temperature

ATTITUDES = ("horizontal", "wall", "vertical")
GUIDE_LOADS = ("fy", "fz", "mx", "my", "mz")

#: Which arm each moment has: gravity's depend on the attitude, those of the stop do not.
STATIC_ARMS = {
    "horizontal": {"pitch": "along", "roll": "across"},
    "wall": {"yaw": "along", "roll": "up"},
    "vertical": {"pitch": "up", "yaw": "across"},
}
DYNAMIC_ARMS = {"pitch": "up", "yaw": "across"}

W, V = given("payload", "W"), given("speed", "V")
OVERHANG, SIDE, HEIGHT = given("overhang"), given("side"), given("height")


@dataclass(frozen=True)
class Moment:
    kind: str
    axis: str
    arm: Symbol


def average_speed(stroke: float, time: float, acceleration: float) -> float:
    """V = stroke / time [mm/s], with the stroke in [mm] and the time in [s].

    >>> average_speed(30, 0.1, 0)
    300.0
    """
    return stroke / time


def moments(sheet: Calculation, offsets: Mapping[str, Expr], source: str) -> Iterator[Moment]:
    """Each moment that acts in this arrangement. `offsets` holds the arms [mm] before their sign is dropped."""
    acting = [("static", axis, arm) for axis, arm in STATIC_ARMS[sheet.arrangement.attitude].items()]
    if sheet.arrangement.moving:
        acting += [("dynamic", axis, arm) for axis, arm in DYNAMIC_ARMS.items()]
    arms = {
        name: sheet.step(f"L_{name}", f"arm {name}", abs(offset), "mm", source)
        for name, offset in offsets.items()
        if any(name == arm for _, _, arm in acting)
    }
    return (Moment(kind, axis, arms[arm]) for kind, axis, arm in acting if arm in arms)


def limit_thrust(sheet: Calculation, pressure: Expr, weight: Expr, force: Expr, unit: str) -> None:
    """The retracting side is the weaker; it must lift the payload, when vertical, and meet `force`."""
    source = "theoretical thrust"
    sheet.step("F_out", "thrust, extending", figure("area_extend") * pressure, unit, source, "thrust_extend")
    retract = sheet.step(
        "F_in", "thrust, retracting", figure("area_retract") * pressure, unit, source, "thrust_retract"
    )
    usable = sheet.step("F_usable", "usable thrust", figure("thrust_share") * retract, unit, source)
    load = weight + force if sheet.arrangement.attitude == "vertical" else force
    sheet.at_most("thrust", sheet.step("F", "thrust needed", load, unit, source), usable, unit, source, load=True)


def limit_ranges(sheet: Calculation, pressure: Expr, pressure_unit: str) -> None:
    source = "specifications"
    if sheet.arrangement.moving:
        sheet.at_most("speed", V, figure("speed_max"), "mm/s", source, load=True)
        sheet.at_least("speed", V, figure("speed_min"), "mm/s", source)
    sheet.at_most("pressure", pressure, figure("pressure_max"), pressure_unit, source, load=False)
    sheet.at_least("pressure", pressure, figure("pressure_min"), pressure_unit, source)
    limit_temperature(sheet)
