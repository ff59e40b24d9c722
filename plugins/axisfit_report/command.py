"""Write a calculation sheet for a design review: a printable page, or a workbook with live formulas.

examples:
  axisfit report SD12-30 --payload 0.5 --speed 300 --overhang -30 --side 20 --height 30 -o pick.html
  axisfit report 5VS050TBL0200AS1 --payload 10 --speed 500 --acceleration 2 --title "Z axis" -o lift.xlsx
"""

from __future__ import annotations

import argparse
from datetime import date
from importlib import import_module
from pathlib import Path

from axisfit.advice import advise
from axisfit.arguments import add_duty_flags, catalog_from, duty_for, exit_status
from axisfit.console import show
from axisfit.files import write_output
from axisfit.sizing import check
from axisfit_catalog.errors import AxisfitError
from axisfit_report.contents import Contents

_WRITERS = {".html": "page", ".htm": "page", ".xlsx": "workbook"}
_LONGEST_TITLE = 200


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("code", metavar="CODE", help="an order code, such as SD12-30")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="an .html or .xlsx file")
    parser.add_argument("--title", default="", help="the machine or axis that the sheet is for")
    add_duty_flags(parser, sources=True)


def run(args: argparse.Namespace) -> int:
    writer = _WRITERS.get(args.output.suffix.lower())
    if writer is None:
        raise AxisfitError(f"{args.output}: the name must end in .html or .xlsx")
    if len(args.title) > _LONGEST_TITLE:
        raise AxisfitError(f"--title is longer than {_LONGEST_TITLE} characters")
    catalog = catalog_from(args)
    code, duty = catalog.actuator(args.code), duty_for(args)
    result = check(code, duty(code))
    title = "".join(sign if sign.isprintable() else " " for sign in args.title)
    contents = Contents(result, advise(result, catalog, duty), title, date.today())
    write_output(args.output, import_module(f"axisfit_report.{writer}").render(contents))
    show(f"{result.code}: {result.verdict.upper()}. Wrote {args.output}")
    return exit_status([result.verdict])
