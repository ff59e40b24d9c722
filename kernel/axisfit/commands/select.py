"""Compare every model on one duty, best first.

Belt axes join when an acceleration is given.

examples:
  axisfit select --stroke 30 --payload 0.5 --speed 300 --overhang -30 --side 20 --height 30
  axisfit select --stroke 10 --payload 200g --speed 150 --margin 30% --switch solid-state --switches 1
  axisfit select --like SD12-30 --payload 0.3 --speed 200
  axisfit select --stroke 600 --payload 20 --speed 1m/s --acceleration 5 --height 60
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Sequence

from axisfit import units
from axisfit.advice import advise
from axisfit.arguments import FAIL, PASS, UNVERIFIED, add_duty_flags, catalog_from, duty_for
from axisfit.commands.wording import assumed, unknowns
from axisfit.console import bar, columns, percent, show, show_json
from axisfit.selection import Candidate, Selection, select
from axisfit.units import DutyError, quantity
from axisfit.working import number_text
from axisfit_catalog.catalog import Catalog

_SHOWN = 12


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stroke", metavar="X", help="the least stroke [mm]")
    parser.add_argument("--like", metavar="CODE", help="find substitutes for this code in other series")
    add_duty_flags(parser, sources=True)
    filters = parser.add_argument_group("filters")
    filters.add_argument("--series", action="append", default=[], metavar="NAME", help="only these, such as SD,PSW")
    filters.add_argument("--margin", default="0", metavar="X", help="share of each limit to keep in hand: 20%% or 0.2")
    filters.add_argument("--switch", metavar="TYPE", help="reed, solid-state, or a code such as A2L")
    filters.add_argument("--switches", type=int, metavar="N", help="how many (default: the series' standard)")
    filters.add_argument("--stopper", metavar="TYPE", help="urethane, metal, or a code such as ST2")
    parser.add_argument("--all", action="store_true", help=f"list every candidate, not only the first {_SHOWN}")
    parser.add_argument("--json", action="store_true", help="print every candidate as JSON")


def run(args: argparse.Namespace) -> int:
    catalog, margin = catalog_from(args), _margin(args.margin)
    selection = select(
        args.stroke,
        duty_for(args),
        series=[name for names in args.series for name in names.split(",") if name.strip()],
        margin=margin,
        switch=args.switch,
        switches=args.switches,
        stopper=args.stopper,
        like=args.like,
        catalog=catalog,
    )
    if args.json:
        show_json(selection.to_dict())
    else:
        show("\n".join(_lines(selection, margin, catalog, everything=args.all)))
    if any(candidate.fits for candidate in selection.candidates):
        return PASS
    return UNVERIFIED if any(each.result.verdict == "unverified" for each in selection.candidates) else FAIL


def _margin(text: str) -> float:
    if text.strip().endswith(("%", "％")):
        return quantity("margin", text.strip()[:-1], units.RATIO) / 100
    share = quantity("margin", text, units.RATIO)
    if share >= 1:
        raise DutyError("margin", f"'{text}' could be a factor or a percentage: write 20% or 0.2")
    return share


def _lines(selection: Selection, margin: float, catalog: Catalog, *, everything: bool) -> Iterator[str]:
    candidates, best = selection.candidates, selection.best
    if best is None:
        yield "No model can be offered."
    else:
        yield f"Best: {best.result.code}" if best.fits else f"Nothing fits. Closest: {_why(best, margin, catalog)}"
        yield from unknowns(best.result)
        shown = candidates if everything else candidates[:_SHOWN]
        yield f"\n{columns([_TITLES, *map(_row, shown)], '<<<><>>>>')}"
        if len(shown) < len(candidates):
            yield f"  and {len(candidates) - len(shown)} more: add --all"
        yield "\nThrust is theoretical, retracting. Air is free air for one cycle, without tubing."
    yield from selection.notes
    if best:
        yield from assumed(best.result, f"Assumed for {best.result.code}:")


def _why(candidate: Candidate, margin: float, catalog: Catalog) -> str:
    result = candidate.result
    if result.verdict == "pass":
        return f"{result.code} passes at {percent(result.utilisation)}, but not with a margin of {percent(margin)}."
    broken = ", ".join(
        f"{each.name.replace('_', ' ')} {number_text(each.value)} against {number_text(each.limit)} {each.unit}".strip()
        for each in result.checks
        if each.verdict == result.verdict
    )
    state = "fails" if result.verdict == "fail" else "is unverified"
    return f"{result.code} {state} on {broken}.\n{advise(result, catalog, other_models=False)}"


_TITLES = ("code", "verdict", "utilisation", "", "governed by", "stroke mm", "mass kg", "thrust N", "air l")


def _row(candidate: Candidate) -> Sequence[str]:
    result = candidate.result
    short = result.verdict == "pass" and not candidate.within_margin
    return (
        result.code,
        "no margin" if short else result.verdict,
        bar(result.utilisation, 10),
        percent(result.utilisation),
        result.governing.replace("_", " "),
        str(candidate.stroke),
        *(
            "-" if value is None else number_text(value, 3)
            for value in (candidate.mass, candidate.thrust, candidate.air)
        ),
    )
