"""Run the rungs of the import, as a controller would."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from typing import Any

from axisfit_plc.drivers import Value
from axisfit_plc.simulator.memory import Spot, TagMemory
from axisfit_plc.studio.address import parse
from axisfit_plc.studio.routine import FIRST_SCAN, Instruction, Rung

_CONDITIONS: dict[Any, Callable[..., Any]] = {
    "XIC": bool,
    "EQU": operator.eq,
    "NEQ": operator.ne,
    "GRT": operator.gt,
    "GEQ": operator.ge,
}
#: What each puts in its last operand, from those before it.
_ACTIONS: dict[Any, Callable[..., Any]] = {
    "OTL": lambda: True,
    "OTU": lambda: False,
    "MOV": lambda source: source,
    "ABS": abs,
    "ADD": operator.add,
    "MUL": operator.mul,
    "DIV": operator.truediv,
    "AND": operator.and_,
}


class Ladder:
    def __init__(self, rungs: Iterable[Rung], memory: TagMemory) -> None:
        self._memory = memory
        self._rungs = [[self._prepare(each) for each in rung.instructions] for rung in rungs]
        self._first, self._elapsed = True, 0

    def restart(self) -> None:
        self._first = True

    def scan(self, elapsed: int) -> None:
        """One scan, `elapsed` [ms] after the last."""
        self._elapsed = elapsed
        for rung in self._rungs:
            for instruction in rung:
                if instruction() is False:
                    break
        self._first = False

    def _spot(self, tag: object) -> Spot:
        return self._memory.spot(parse(str(tag)))

    def _source(self, operand: str | float) -> Callable[[], Value]:
        if operand == FIRST_SCAN:
            return lambda: self._first
        return self._spot(operand).get if isinstance(operand, str) else lambda: operand

    def _prepare(self, instruction: Instruction) -> Callable[[], object]:
        mnemonic, *operands = instruction
        if mnemonic in ("TON", "RES"):
            preset, total, done = (self._spot(f"{operands[0]}.{member}") for member in ("PRE", "ACC", "DN"))

            def time() -> None:
                total.set(min(total.get() + self._elapsed, preset.get()) if mnemonic == "TON" else 0)
                done.set(mnemonic == "TON" and total.get() >= preset.get())

            return time
        sources = [self._source(operand) for operand in operands]
        if holds := _CONDITIONS.get(mnemonic):
            return lambda: holds(*[source() for source in sources])
        action, target = _ACTIONS[mnemonic], self._spot(operands[-1])
        return lambda: target.set(action(*[source() for source in sources[:-1]]))
