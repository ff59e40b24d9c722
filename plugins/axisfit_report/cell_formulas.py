"""The kernel's formulas in the notation of a spreadsheet. Only functions that LibreOffice has are used."""

from __future__ import annotations

import math
from itertools import pairwise

from axisfit.duty import Field
from axisfit.formula import ARITHMETIC, Notation
from axisfit_catalog.figures import Amount, Curve, Falloff

#: A spreadsheet has no infinity. This is as good for any limit, and its cube still fits in a cell.
ENDLESS = 1e30

SPREADSHEET = Notation(
    ARITHMETIC
    | {
        "**": "{}^{}",
        "abs": "ABS({})",
        "share": "IF({1}>1E-30,{0}/{1},IF({0}>0,1E+30,0))",
        "if_above": "IF({0}>{1},{2},{3})",
        "if_below": "IF({0}<{1},{2},{3})",
    }
)


def amount_cell(amount: Amount, speed: str) -> float | str:
    """A figure as a number, or as a formula of the cell `speed`."""
    if isinstance(amount, Falloff):
        return f"=IF({speed}>{amount.above!r},{amount.above!r}/{speed},1)"
    if isinstance(amount, Curve):
        # Each stretch adds as much of its rise as the speed has covered.
        rises = (
            f"+({y1!r}-{y0!r})*(MEDIAN({x0!r},{speed},{x1!r})-{x0!r})/({x1!r}-{x0!r})"
            for (x0, y0), (x1, y1) in pairwise(amount.points)
        )
        return f"={amount.points[0][1]!r}{''.join(rises)}"
    return ENDLESS if math.isinf(amount) else amount


def is_usable(cell: str, field: Field) -> str:
    """True where the cell holds what the kernel would accept for the field."""
    if field.least is None:
        return f"ISNUMBER({cell})"
    return f"ISNUMBER({cell}),{cell}{'>' if field.above_zero else '>='}{field.least!r}"
