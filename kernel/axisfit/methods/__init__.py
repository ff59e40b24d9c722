"""The sizing methods, by the name that a catalogue file gives."""

from functools import cache

from axisfit.calculation import Arrangement, Calculation
from axisfit.methods import belt, rail, roller
from axisfit.methods.method import Method

METHODS: dict[str, Method] = {
    "roller-compact": roller.COMPACT,
    "roller-table": roller.TABLE,
    "rail-table": rail.METHOD,
    "vertical-belt": belt.METHOD,
}


@cache
def calculation(method: str, arrangement: Arrangement) -> Calculation:
    laid_out = Calculation(arrangement)
    METHODS[method].lay_out(laid_out)
    return laid_out
