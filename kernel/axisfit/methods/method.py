"""What a sizing method provides, and the pieces that all of them use."""

from collections.abc import Callable
from dataclasses import dataclass

from axisfit.calculation import Calculation
from axisfit.formula import Symbol
from axisfit_catalog.codes import OrderCode


@dataclass(frozen=True)
class Method:
    """`attitudes` starts with the default. `refuses` names loads that the method cannot judge.

    `speed` gives the method's speed [mm/s] from a stroke [mm], its time [s] and the acceleration [m/s²].
    `mass` is that of the whole actuator [kg].
    """

    lay_out: Callable[[Calculation], None]
    speed: Callable[[float, float, float], float]
    mass: Callable[[OrderCode], float]
    attitudes: tuple[str, ...]
    requires: tuple[str, ...] = ()
    refuses: tuple[str, ...] = ()
    #: For a pneumatic method, what one unit of its piston areas is in mm².
    area_unit: float | None = None


def given(name: str, label: str = "") -> Symbol:
    return Symbol("input", name, label)


def figure(name: str, label: str = "") -> Symbol:
    return Symbol("figure", name, label)


def curve(name: str, label: str = "") -> Symbol:
    return Symbol("curve", name, label)


def limit_temperature(sheet: Calculation) -> None:
    if "temperature" not in sheet.arrangement.given:
        sheet.notes.append("temperature not given: not checked")
        return
    ambient, low, high = given("temperature", "T"), figure("temperature_min"), figure("temperature_max")
    sheet.at_most("temperature", ambient, high, "°C", "specifications", load=False)
    # A quotient of temperatures in °C means nothing below zero: count the shortfall per 100 K.
    sheet.at_least("temperature", ambient, low, "°C", "specifications", ratio=1 + (low - ambient) / 100)
