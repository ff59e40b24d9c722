"""The lines about a result that `check`, `select` and `drive` print alike."""

from __future__ import annotations

from collections.abc import Iterator

from axisfit.advice import Advice, headroom
from axisfit.console import percent
from axisfit.result import Result, case_of
from axisfit.working import number_text


def headline(result: Result) -> Iterator[str]:
    _, payload, speed = case_of(result)
    yield f"{result.code}: {result.verdict.upper()}, governed by {result.governing.replace('_', ' ')}"
    yield f"{number_text(payload)} kg at {number_text(speed)} mm/s, utilisation {percent(result.utilisation)}"


def caveats(result: Result, advice: Advice) -> Iterator[str]:
    yield ""
    yield from unknowns(result)
    yield from headroom(result, advice) if result.verdict == "pass" else [str(advice)]
    yield from assumed(result)


def unknowns(result: Result) -> Iterator[str]:
    if result.verdict == "unverified":
        yield "The answer depends on what our copy of the catalogue lacks:"
        yield from (f"  - {missing}" for missing in result.missing)
        yield f"  To supply it: axisfit catalog gaps {case_of(result).axis.code.model} -o mine.toml"


def assumed(result: Result, title: str = "Assumed:") -> Iterator[str]:
    yield f"\n{title}"
    yield from (f"  - {assumption}" for assumption in result.assumptions)
