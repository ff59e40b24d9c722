"""Formulas as values. A sizing method is written once, in plain arithmetic on `Expr`.

From that one form come the fast function that judges a duty, the working that an engineer reads,
and the live cells of a calculation sheet, so that none of them can disagree with another.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeVar


class Expr:
    """`form` names the operation and `operands` what it works on; a `Symbol` or a float is a leaf."""

    __slots__ = ("form", "operands")

    def __init__(self, form: str, *operands: Expr | float) -> None:
        self.form, self.operands = form, operands

    def __add__(self, other: Expr | float) -> Expr:
        return Expr("+", self, other)

    def __radd__(self, other: float) -> Expr:
        return Expr("+", other, self)

    def __sub__(self, other: Expr | float) -> Expr:
        return Expr("-", self, other)

    def __rsub__(self, other: float) -> Expr:
        return Expr("-", other, self)

    def __mul__(self, other: Expr | float) -> Expr:
        return Expr("*", self, other)

    def __rmul__(self, other: float) -> Expr:
        return Expr("*", other, self)

    def __truediv__(self, other: Expr | float) -> Expr:
        return Expr("/", self, other)

    def __rtruediv__(self, other: float) -> Expr:
        return Expr("/", other, self)

    def __pow__(self, other: float) -> Expr:
        return Expr("**", self, other)

    def __abs__(self) -> Expr:
        return Expr("abs", self)


class Symbol(Expr):
    """A named value: a duty's `input`, a catalogue's `figure`, a `curve` against speed, or an earlier `step`."""

    __slots__ = ("kind", "label", "name")

    def __init__(self, kind: str, name: str, label: str = "") -> None:
        super().__init__("symbol")
        self.kind, self.name, self.label = kind, name, label or name


#: A formula function takes floats in its doctest and expressions in a method.
N = TypeVar("N", float, Expr)


def if_above(value: Expr, bound: Expr | float, above: Expr | float, otherwise: Expr | float) -> Expr:
    return Expr("if_above", value, bound, above, otherwise)


def if_below(value: Expr, bound: Expr | float, below: Expr | float, otherwise: Expr | float) -> Expr:
    return Expr("if_below", value, bound, below, otherwise)


def share(load: Expr | float, limit: Expr | float) -> Expr:
    """load / limit where the limit may be zero, which no load but zero stays within."""
    return Expr("share", load, limit)


def parts(expr: Expr | float) -> Iterator[Expr]:
    """`expr` and every expression within it."""
    if isinstance(expr, Expr):
        yield expr
        for operand in expr.operands:
            yield from parts(operand)


def symbols(expr: Expr | float) -> Iterator[Symbol]:
    return (part for part in parts(expr) if isinstance(part, Symbol))


@dataclass(frozen=True)
class Notation:
    """How to write each operation, as a format string over its operands."""

    forms: Mapping[str, str]

    def write(self, expr: Expr | float, leaf: Callable[[Symbol], str]) -> str:
        """`expr` as text, with `leaf` spelling its symbols.

        >>> W, V = Symbol("input", "W"), Symbol("input", "V")
        >>> TEXT.write(W * (1.4 * V / 10) ** 2, lambda symbol: symbol.label)
        'W × (1.4 × V / 10)²'
        """
        if not isinstance(expr, Expr):
            return f"{expr:.12g}"
        if isinstance(expr, Symbol):
            return leaf(expr)
        texts = [self.write(operand, leaf) for operand in expr.operands]
        if rank := _RANKS.get(expr.form):
            for index, operand in enumerate(expr.operands):
                inner = _RANKS.get(operand.form, 9) if isinstance(operand, Expr) else 9
                # Equal ranks to the right keep their brackets: floating-point sums do not regroup.
                if inner < rank + (index > 0 or expr.form == "**") or texts[index].startswith("-"):
                    texts[index] = f"({texts[index]})"
        if expr.form == "**" and f"**{texts[1]}" in self.forms:
            return self.forms[f"**{texts[1]}"].format(texts[0])
        return self.forms[expr.form].format(*texts)


_RANKS = {"+": 1, "-": 1, "*": 2, "/": 2, "share": 2, "**": 3}
ARITHMETIC = {"+": "{} + {}", "-": "{} - {}", "*": "{} * {}", "/": "{} / {}"}

TEXT = Notation(
    ARITHMETIC
    | {
        "*": "{} × {}",
        "**": "{}^{}",
        "**2": "{}²",
        "**3": "{}³",
        "abs": "|{}|",
        "share": "{} / {}",
        "if_above": "({2} if {0} > {1}, else {3})",
        "if_below": "({2} if {0} < {1}, else {3})",
    }
)
PYTHON = Notation(
    ARITHMETIC
    | {
        "**": "{} ** {}",
        "abs": "abs({})",
        "share": "({0} / {1} if {1} > 1e-30 else inf if {0} > 0 else 0.0)",
        "if_above": "({2} if {0} > {1} else {3})",
        "if_below": "({2} if {0} < {1} else {3})",
    }
)
