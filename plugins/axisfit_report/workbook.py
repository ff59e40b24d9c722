"""The calculation sheet as a workbook whose formulas follow the inputs."""

from __future__ import annotations

import io
import math
from collections.abc import Sequence
from dataclasses import dataclass

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from axisfit.axis import End, amount_at
from axisfit.formula import Expr
from axisfit.working import formula_text, requirement
from axisfit_report.cell_formulas import ENDLESS, SPREADSHEET, amount_cell, is_usable
from axisfit_report.contents import Contents

#: The column that holds each end of the ranges.
_COLUMNS: dict[End, str] = {"cautious": "C", "generous": "D"}
_WIDTHS = (42, 16, 12, 12, 10, 12, 20, 90)
_COLOURS = {"pass": "C6EBD0", "unverified": "FFE08A", "fail": "F8C4C4", "invalid input": "F8C4C4"}
_SUMMARY_ROW = 5


@dataclass(frozen=True)
class _Live:
    """A formula. Any other text is written as text, whatever it starts with."""

    text: str


Entry = _Live | str | float | None


def render(contents: Contents) -> bytes:
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Calculation"
    _Layout(sheet, contents).fill()
    for letter, width in zip("ABCDEFGH", _WIDTHS, strict=True):
        sheet.column_dimensions[letter].width = width
    sheet.sheet_view.showGridLines = False
    sheet.freeze_panes = f"A{_SUMMARY_ROW + 3}"
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    book.properties.creator = "axisfit"
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


class _Layout:
    """Writes the sections from top to bottom, and remembers the row of each symbol."""

    def __init__(self, sheet: Worksheet, contents: Contents) -> None:
        self.sheet, self.contents = sheet, contents
        self.calculation = contents.case.axis.calculation
        self.series = contents.case.axis.code.series.name
        self.row = 0
        self.rows: dict[str, int] = {}

    def fill(self) -> None:
        result, title = self.contents.result, self.contents.title
        self._write([f"{result.code}: {title}" if title else result.code])[0].font = Font("Calibri", 14, bold=True)
        self._write([self.contents.description])
        self._write([f"Change a blue cell and the verdict follows. 'As issued' is from {self.contents.imprint}."])
        self.row = _SUMMARY_ROW + 2
        usable = self._inputs()
        self._ratings()
        self._steps()
        first, last = self._limits()
        self._heading("Assumptions, as issued")
        for assumption in result.assumptions:
            self._write([assumption])
        self._summary(usable, first, last)

    def _inputs(self) -> str:
        self._heading("Inputs", "symbol", "value", "", "unit", "as issued", "origin", "meaning")
        conditions = []
        for given in self.contents.inputs():
            field = given.field
            meaning = (
                "fixed: it changes the formulas, so write a new sheet for another" if field.words else field.meaning
            )
            cell = self._write(
                [field.name, given.label, given.value, None, field.unit, given.value, given.origin, meaning]
            )[2]
            if field.words:
                conditions.append(f'$C${self.row}="{given.value}"')
                continue
            self.rows[field.name] = self.row
            conditions.append(is_usable(f"$C${self.row}", field))
            cell.fill = PatternFill("solid", fgColor="DDEBFF")
            rule = DataValidation(type="custom", formula1=f"AND({conditions[-1]})", showErrorMessage=True)
            rule.error = f"{field.name} must be a number in its allowed range, without a unit"
            rule.add(cell.coordinate)
            self.sheet.add_data_validation(rule)
        return f"AND({','.join(conditions)})"

    def _ratings(self) -> None:
        self._heading("Catalogue figures", "symbol", "cautious", "generous", "unit", "as issued", "", "source")
        for rating in self.contents.ratings():
            cells = (amount_cell(amount_at(rating.figure, end), f"$C${self.rows['speed']}") for end in _COLUMNS)
            ends = [_Live(cell[1:]) if isinstance(cell, str) else cell for cell in cells]
            unit = rating.figure.unit
            self._write([rating.meaning, rating.symbol.label, *ends, unit, rating.cautious, None, rating.source])
            self.rows[rating.symbol.name] = self.row

    def _steps(self) -> None:
        self._heading("Working", "symbol", "cautious", "generous", "unit", "as issued", "", "formula and source")
        for step in self.calculation.steps:
            ends = [self._live(step.expr, end) for end in _COLUMNS]
            issued = self.contents.working.value(step.symbol)
            formula = f"{formula_text(step.expr)}   ({self.series} {step.source})"
            self._write([step.title, step.symbol.label, *ends, step.unit, issued, None, formula])
            self.rows[step.symbol.name] = self.row

    def _limits(self) -> tuple[int, int]:
        self._heading("Checks: ratio to the limit", "", "cautious", "generous", "", "as issued", "verdict", "required")
        axis, payload, speed = self.contents.case
        first = self.row + 1
        for limit, most, issued in zip(
            self.calculation.limits, self.calculation.thresholds, axis.ratios(payload, speed), strict=True
        ):
            row = self.row + 1
            verdict = _Live(f'IF(C{row}<={most!r},"pass",IF(D{row}<={most!r},"unverified","fail"))')
            ends = [self._live(limit.ratio, end) for end in _COLUMNS]
            name = limit.name.replace("_", " ") + ", lower limit" * limit.lower
            required = f"{requirement(limit)}   ({self.series} {limit.source})"
            self._write([name, None, *ends, None, issued, verdict, required])
        self._colour(f"G{first}:G{self.row}")
        return first, self.row

    def _summary(self, usable: str, first: int, last: int) -> None:
        result, verdicts = self.contents.result, f"G{first}:G{last}"
        # Only a pass on every check is a pass, so that an error in a cell can never read as one.
        verdict = (
            f'IF(NOT({usable}),"invalid input",IF(COUNTIF({verdicts},"fail")>0,"fail",'
            f'IF(COUNTIF({verdicts},"pass")={last - first + 1},"pass","unverified")))'
        )
        utilisation = f"MAX(C{first}:C{first + self.calculation.loads - 1})"
        self.row = _SUMMARY_ROW - 2
        self._heading("Result", "", "now", "", "", "as issued", "", "", gap=0)
        self._write(["verdict", None, _Live(verdict), None, None, result.verdict])[2].font = Font(
            "Calibri", 11, bold=True
        )
        self._write(["utilisation", None, _Live(utilisation), None, None, result.utilisation])
        self._write(["load factor", None, _Live(f"C{first}"), None, None, result.load_factor])
        self._colour(f"C{_SUMMARY_ROW}")

    def _live(self, expr: Expr, end: End) -> _Live:
        return _Live(
            SPREADSHEET.write(expr, lambda s: f"{'$C' if s.kind == 'input' else _COLUMNS[end]}${self.rows[s.name]}")
        )

    def _heading(self, *titles: str, gap: int = 1) -> None:
        self.row += gap
        for cell in self._write([*titles, *[""] * (len(_WIDTHS) - len(titles))]):
            cell.font, cell.fill = (
                Font("Calibri", 11, bold=True, color="FFFFFF"),
                PatternFill("solid", fgColor="24364B"),
            )

    def _write(self, entries: Sequence[Entry]) -> list[Cell]:
        self.row += 1
        cells = []
        for column, entry in enumerate(entries, 1):
            cell = self.sheet.cell(self.row, column)
            assert isinstance(cell, Cell)
            if isinstance(entry, str):
                cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", entry)
                cell.data_type = "s"
            elif entry is not None:
                cell.value = f"={entry.text}" if isinstance(entry, _Live) else ENDLESS if math.isinf(entry) else entry
            cell.alignment = Alignment(
                horizontal="right" if column in (3, 4, 6) else "left",
                vertical="top",
                indent=int(column in (5, 7)),
            )
            cells.append(cell)
        return cells

    def _colour(self, cells: str) -> None:
        for word, colour in _COLOURS.items():
            style = DifferentialStyle(fill=PatternFill("solid", bgColor=colour))
            self.sheet.conditional_formatting.add(
                cells, Rule("cellIs", operator="equal", formula=[f'"{word}"'], dxf=style)
            )
