"""Judge one order code on one duty.

examples:
  axisfit check SD12-30 --payload 0.5 --speed 300 --overhang -30 --side 20 --height 30
  axisfit check MCSF-8-10 --payload 200g --stroke-time 0.1 --attitude wall --working
  axisfit check 5VS050TBL0200AS1 --payload 10 --speed 0.5m/s --acceleration 2 --height 40
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator

from axisfit.advice import Advice, advise
from axisfit.arguments import add_duty_flags, catalog_from, duty_for, exit_status
from axisfit.commands.wording import caveats, headline
from axisfit.console import bar, columns, percent, show, show_json
from axisfit.result import Result, case_of
from axisfit.sizing import check
from axisfit.working import in_si, number_text


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("code", metavar="CODE", help="an order code, such as SD12-30")
    add_duty_flags(parser, sources=True)
    parser.add_argument("--working", action="store_true", help="show each formula with its numbers put in")
    parser.add_argument(
        "--units",
        choices=("si", "catalog"),
        default="si",
        help="the table's units; JSON is always SI (default si)",
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def run(args: argparse.Namespace) -> int:
    catalog = catalog_from(args)
    code = catalog.actuator(args.code)
    duty = duty_for(args)
    result = check(code, duty(code))
    if args.json:
        show_json(result.to_dict())
    else:
        advice = advise(result, catalog, duty)
        show("\n".join(_lines(result, advice, si=args.units == "si", working=args.working)))
    return exit_status([result.verdict])


def _lines(result: Result, advice: Advice, *, si: bool, working: bool) -> Iterator[str]:
    yield from headline(result)
    yield ""
    yield columns([("check", "value", "limit", "unit", "", "ratio", "verdict", ""), *_rows(result, si)], "<>><<>")
    steps = case_of(result).axis.calculation.steps
    if drive := [step for step in steps if step.figure.startswith(("torque", "pulley"))]:
        yield "\nAt the pulley (`axisfit drive` sizes the motor):"
        yield columns([(step.title, number_text(result.figures[step.figure]), step.unit) for step in drive], "<>")
    yield from caveats(result, advice)
    if working:
        yield "\nWorking, in the catalogue's units:"
        shown: set[str] = set()
        for each in result.checks:
            yield f"  {each.name.replace('_', ' ')}"
            yield from (f"    {line}" for line in each.working if line not in shown)
            shown.update(each.working)


def _rows(result: Result, si: bool) -> Iterator[tuple[str, ...]]:
    printed = {limit.name: limit.unit for limit in case_of(result).axis.calculation.limits}
    for each in result.checks:
        unit = each.unit if si else printed[each.name]
        scale = 1 if si else in_si(1, unit)[0]
        yield (
            each.name.replace("_", " "),
            number_text(each.value / scale),
            "min " * each.lower + number_text(each.limit / scale),
            unit,
            bar(each.ratio),
            percent(each.ratio),
            each.verdict,
            "<- governs" * (each.name == result.governing),
        )
