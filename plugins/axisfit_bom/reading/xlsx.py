"""xlsx and xlsm: values from calamine, and from the XML what calamine passes over.

calamine gives an error and a formula with no value as blank, and knows nothing of a unit in a number format.
"""

from __future__ import annotations

import io
import re
from typing import cast

from python_calamine import CalamineError, CalamineWorkbook

from axisfit_bom.package import Package
from axisfit_bom.sheet import (
    NO_VALUE,
    Cell,
    FileFault,
    Measured,
    Merge,
    Sheet,
    Unreadable,
    cell_name,
    check_extent,
    column_index,
    error_cell,
    format_unit,
)
from axisfit_bom.sheet_xml import RawCell, SheetXml, attribute

#: A cell beyond column Z or row 199,999.
_FAR = re.compile(rb"""r=["'][A-Za-z](?:[A-Za-z]|[2-9]\d{5}|\d{7})""")
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}


def read_xlsx(package: Package, content: bytes) -> list[Sheet]:
    units = _units_by_style(package)
    settings = package.tree(package.workbook).find("{*}calcPr")
    placeholders = settings is not None and settings.get("fullCalcOnLoad") in ("1", "true")
    sheets, cells = [], 0
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for name, relation in package.sheets.items():
            if not relation.type.endswith("/worksheet"):
                continue
            if relation.part not in package.parts:
                raise FileFault(f"is damaged: sheet '{name}' is missing")
            xml = SheetXml(package.parts[relation.part])
            check_extent(name, *_far_extent(xml), cells)
            values = workbook.get_sheet_by_name(name)
            last_row, last_column = values.end or (0, 0)
            cells = check_extent(name, last_row + 1, last_column + 1, cells)
            rows = cast("list[list[Cell]]", values.to_python(skip_empty_area=False))
            merges = [Merge(*start, *end) for start, end in values.merged_cell_ranges or ()]
            closer = _CloserLook(xml, units, placeholders)
            sheets.append(Sheet(name, rows, merges, closer.details, uncalculated=closer.first_uncalculated()))
    except BaseException as error:
        # A panic in calamine is not an Exception, and its class cannot be imported.
        if isinstance(error, CalamineError) or type(error).__name__ == "PanicException":
            raise FileFault(f"is damaged: {error}") from None
        raise
    return sheets


def _far_extent(xml: SheetXml) -> tuple[int, int]:
    """Rows and columns, if any cell lies far out. calamine allots the whole rectangle, and aborts if it cannot."""
    if not _FAR.search(xml.xml, xml.data_start, xml.data_end):
        return 0, 0
    filled = xml.pattern(rb"""<~c\s[^>]*?\br=["']([A-Za-z]{1,9})(\d{1,18})[^>]*(?<!/)>(?!</)""")
    last_row, columns = 0, set()
    for found in filled.finditer(xml.xml, xml.data_start, xml.data_end):
        last_row = max(last_row, int(found[2]))
        columns.add(found[1])
    return last_row, max((column_index(name.decode()) + 1 for name in columns), default=0)


def _units_by_style(package: Package) -> dict[bytes, str]:
    styles = package.related(package.workbook, "styles")
    if styles is None or styles.part not in package.parts:
        return {}
    tree = package.tree(styles.part)
    own = {each.get("numFmtId", ""): each.get("formatCode", "") for each in tree.iterfind("{*}numFmts/{*}numFmt")}
    formats = _BUILT_IN_FORMATS | own
    return {
        b"%d" % index: unit
        for index, style in enumerate(tree.iterfind("{*}cellXfs/{*}xf"))
        if (unit := format_unit(formats.get(style.get("numFmtId", ""), "")))
    }


class _CloserLook:
    """With `placeholders`, the file's writer could not calculate and may have saved 0 for every formula."""

    def __init__(self, xml: SheetXml, units: dict[bytes, str], placeholders: bool) -> None:
        self._xml, self._units, self._placeholders = xml, units, placeholders
        self._formula = xml.pattern(rb"<~f\b[^>]*?(?:/>|>([^<]*))")
        self._value = xml.pattern(rb"<~v\b[^>]*?(?:/>|>([^<]*))")
        zero = rb"(?!0<)" * placeholders
        # Starting from the end of the formula element keeps this search quick.
        self._no_value = [
            xml.pattern(start + rb"(?!\s*<~v\b[^>/]*>%s[^<])" % zero) for start in (rb"</~f>", rb"<~f\s[^>]*/>")
        ]
        self._signs = (b'"e"', b"'e'", *(b"s=%s%s%s" % (mark, style, mark) for style in units for mark in (b'"', b"'")))

    def details(self, row: int) -> dict[int, Cell]:
        xml = self._xml
        start = xml.offsets.get(row, xml.data_end)
        text = xml.xml[start : xml.xml.find(b"</%srow" % xml.prefix, start)]
        if not any(map(text.__contains__, self._signs)) and not any(each.search(text) for each in self._no_value):
            return {}
        raw = xml.row(row)
        return {cell.column: found for cell in (raw.cells if raw else ()) if (found := self._detail(cell))}

    def _detail(self, cell: RawCell) -> Cell | None:
        kind, saved = attribute(cell.attributes, b"t"), self._value.search(cell.content)
        value = (saved and saved[1]) or b""
        if kind == b"e":
            return error_cell(value.decode(errors="replace"))
        if formula := self._formula.search(cell.content):
            is_text = (kind == b"str" and saved is not None) or kind == b"inlineStr"
            if not (value or is_text) or (self._placeholders and value == b"0"):
                return Unreadable(f"={(formula[1] or b'').decode(errors='replace')}", NO_VALUE)
        if kind in (b"", b"n") and value and (unit := self._units.get(attribute(cell.attributes, b"s"))):
            try:
                return Measured(float(value), unit)
            except ValueError:
                return None
        return None

    def first_uncalculated(self) -> str:
        xml = self._xml
        for pattern in self._no_value:
            for found in pattern.finditer(xml.xml, xml.data_start, xml.data_end):
                cell_start = xml.xml.rfind(b"<%sc" % xml.prefix, 0, found.start())
                if b"str" in xml.xml[cell_start : xml.xml.find(b">", cell_start)].lower():
                    continue
                row = xml.row_at(found.start())
                for column, cell in self.details(row).items():
                    if isinstance(cell, Unreadable) and cell.problem == NO_VALUE:
                        return cell_name(row, column)
                break
        return ""
