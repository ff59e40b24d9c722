"""A sizing method laid out for one arrangement: its steps and limits, ready to run on any model."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from axisfit.formula import PYTHON, Expr, Symbol, share, symbols

#: A ratio this close to 1 is on the limit: 7 kgf/cm² is still 7 after its trip through MPa.
ROUNDING = 1e-9


@dataclass(frozen=True)
class Arrangement:
    """What changes the formulas themselves, as opposed to the numbers in them."""

    attitude: str
    mount: str
    given: frozenset[str]
    moving: bool = True


@dataclass(frozen=True)
class Step:
    """One line of the working, in the catalogue's unit. A `figure` is also reported under that name."""

    symbol: Symbol
    title: str
    expr: Expr
    unit: str
    source: str
    figure: str = ""


@dataclass(frozen=True)
class Limit:
    """A bound on a value. The two ends of a range are two limits of one name.

    A `load` counts towards utilisation. A `strict` limit is broken by equality. `ratio` is 1 on the bound.
    """

    name: str
    value: Expr
    bound: Expr | float
    ratio: Expr
    unit: str
    source: str
    lower: bool = False
    load: bool = False
    strict: bool = False


@dataclass
class Calculation:
    """A method fills this in. Nothing in it depends on a model's numbers."""

    arrangement: Arrangement
    steps: list[Step] = field(default_factory=list)
    limits: list[Limit] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def step(self, label: str, title: str, expr: Expr, unit: str, source: str, figure: str = "") -> Symbol:
        symbol = Symbol("step", f"s{len(self.steps)}", label)
        self.steps.append(Step(symbol, title, expr, unit, source, figure))
        return symbol

    def at_most(
        self,
        name: str,
        value: Expr,
        bound: Expr | float,
        unit: str,
        source: str,
        *,
        load: bool,
        strict: bool = False,
    ) -> None:
        """Loads are added first, so that their ratios lead the list."""
        ratio = share(value, bound) if isinstance(bound, Expr) else value / bound
        limit = Limit(name, value, bound, ratio, unit, source, load=load, strict=strict)
        self.limits.insert(self.loads if load else len(self.limits), limit)

    def at_least(self, name: str, value: Expr, bound: Expr, unit: str, source: str, ratio: Expr | None = None) -> None:
        self.limits.append(Limit(name, value, bound, ratio or share(bound, value), unit, source, lower=True))

    @property
    def loads(self) -> int:
        return sum(limit.load for limit in self.limits)

    @cached_property
    def thresholds(self) -> list[float]:
        """For each limit, the greatest ratio that holds."""
        return [1 - ROUNDING if limit.strict else 1 + ROUNDING for limit in self.limits]

    def steps_behind(self, exprs: Iterable[Expr | float]) -> list[Step]:
        """The steps that `exprs` rest on, in their order."""
        needed = {symbol.name for expr in exprs for symbol in symbols(expr) if symbol.kind == "step"}
        for step in reversed(self.steps):
            if step.symbol.name in needed:
                needed.update(symbol.name for symbol in symbols(step.expr) if symbol.kind == "step")
        return [step for step in self.steps if step.symbol.name in needed]

    def leaves_behind(self, exprs: Sequence[Expr | float]) -> list[Symbol]:
        """The inputs, figures and curves that `exprs` rest on, each once."""
        everything = [*(step.expr for step in self.steps_behind(exprs)), *exprs]
        found = {symbol.name: symbol for expr in everything for symbol in symbols(expr) if symbol.kind != "step"}
        return list(found.values())

    @cached_property
    def leaves(self) -> list[Symbol]:
        return self.leaves_behind([*(step.symbol for step in self.steps), *(limit.ratio for limit in self.limits)])

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        """The duty's fields that the formulas read: payload and speed, then the rest."""
        read = [symbol.name for symbol in self.leaves if symbol.kind == "input"]
        return tuple(dict.fromkeys(["payload", "speed", *read]))

    @cached_property
    def figures(self) -> list[Symbol]:
        return [symbol for symbol in self.leaves if symbol.kind != "input"]

    @cached_property
    def limit_figures(self) -> list[list[str]]:
        """For each limit, the names of the figures that it rests on."""
        behind = (self.leaves_behind([limit.ratio]) for limit in self.limits)
        return [[symbol.name for symbol in leaves if symbol.kind != "input"] for leaves in behind]

    @cached_property
    def ratios(self) -> Binder:
        """Gives each limit's ratio, and computes nothing that they do not need."""
        return self._compile([limit.ratio for limit in self.limits])

    @cached_property
    def everything(self) -> Binder:
        """Gives each step's value, then each limit's value and bound."""
        sides = [side for limit in self.limits for side in (limit.value, limit.bound)]
        return self._compile([*(step.symbol for step in self.steps), *sides])

    def _compile(self, results: Sequence[Expr | float]) -> Binder:
        """Turn formulas into a Python function, so that judging a sample costs only their arithmetic.

        The text is made of the method's own formulas alone. Figures and inputs come in as arguments:
        nothing from a catalogue file or a user is ever part of it.
        """

        def write(expr: Expr | float) -> str:
            return PYTHON.write(expr, lambda s: f"{s.name}(speed)" if s.kind == "curve" else s.name)

        fixed = self.inputs[2:]
        lines = [
            f"def bind({', '.join([*(symbol.name for symbol in self.figures), *fixed])}):",
            "  def run(payload, speed):",
            *(f"    {step.symbol.name} = {write(step.expr)}" for step in self.steps_behind(results)),
            f"    return ({', '.join(map(write, results))},)",
            "  return run",
        ]
        scope: dict[str, Any] = {"inf": math.inf}
        exec(compile("\n".join(lines), "<sizing method>", "exec"), scope)
        binder: Binder = scope["bind"]
        return binder


#: Takes the figures and then the fixed inputs; returns a function of payload and speed.
Binder = Callable[..., Callable[[float, float], tuple[float, ...]]]
