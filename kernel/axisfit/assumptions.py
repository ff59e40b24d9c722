"""What a result rests on that the user did not say, or the catalogue did not print."""

from __future__ import annotations

from collections.abc import Iterator

from axisfit.axis import Axis, amount_at, figure_of
from axisfit.duty import FIELDS
from axisfit.methods.slide import GUIDE_LOADS
from axisfit.working import number_text
from axisfit_catalog.errors import listed
from axisfit_catalog.figures import Figure, Gap


def assumptions_of(axis: Axis, payload: float, speed: float) -> Iterator[str]:
    yield from axis.duty.notes
    yield from axis.code.assumptions
    yield from axis.code.remarks
    if axis.duty.stroke_time is not None:
        yield f"speed {number_text(speed)} mm/s, from {axis.code.stroke} mm in {axis.duty.stroke_time:g} s"
    yield from _defaults(axis)
    yield from axis.calculation.notes
    yield from _gaps(axis, payload, speed)
    yield from users_figures(axis)


def users_figures(axis: Axis) -> Iterator[str]:
    """Says which of the figures that the formulas read came from a user's file."""
    code = axis.code
    if code.series.from_user:
        yield f"user's figures: the whole {code.series.name} series comes from a user's catalogue file"
        return
    if not code.overlay.figures:
        return
    read = [figure_of(code, symbol.name) for symbol in axis.calculation.figures]
    read += [code.given[of] for gap in read if isinstance(gap, Gap) and (of := code.series.missing[gap.name].of)]
    for figure in read:
        if isinstance(figure, Figure) and figure.from_user:
            yield f"user's figure: {figure.name} = {figure}, from {figure.source}"


def _defaults(axis: Axis) -> Iterator[str]:
    given, arrangement = axis.duty.to_dict(), axis.calculation.arrangement
    slide = axis.method.area_unit is not None
    if "attitude" not in given and len(axis.method.attitudes) > 1:
        yield f"attitude not given: {arrangement.attitude}"
    if "mount" not in given and slide:
        yield "mount not given: on the table"
    by_default: dict[str, list[str]] = {}
    for name, field in FIELDS.items():
        if name in axis.inputs and name not in given:
            by_default.setdefault(f"{axis.inputs[name]:g} {field.unit}", []).append(name)
    for default, names in by_default.items():
        where = f" ({_place(names, slide)})" if default == "0 mm" else ""
        yield f"{listed(names)} not given: {default}{where}"
    judged = {"payload", "speed", "stroke_time", "attitude", *axis.inputs, *GUIDE_LOADS}
    if slide:
        judged |= {"mount", "overhang"}
    if unused := [name for name in given if name not in judged]:
        yield f"{listed(unused)} given, but not part of the method for {axis.code.series.name}"


def _place(offsets: list[str], slide: bool) -> str:
    places = (
        {
            "overhang": "at the table's front end",
            "side": "at the table's edge",
            "height": "on the table's top",
        }
        if slide
        else {"side": "on the centre line", "height": "on the mounting face"}
    )
    return f"centre of gravity {', '.join(places[name] for name in offsets)}"


def _gaps(axis: Axis, payload: float, speed: float) -> Iterator[str]:
    """A missing figure bears on a result where it moves a ratio, or is left out of a reported figure."""
    sheet = axis.calculation
    ends = zip(sheet.limit_figures, axis.ratios(payload, speed), axis.ratios(payload, speed, "generous"), strict=True)
    moving = {name for names, cautious, generous in ends if cautious != generous for name in names}
    for symbol in sheet.figures:
        gap = figure_of(axis.code, symbol.name)
        if not isinstance(gap, Gap):
            continue
        if gap.cautious is None:
            yield f"missing figure: {gap.what}; {gap.reason}"
        elif symbol.name in moving:
            amounts = (amount_at(gap, "cautious"), amount_at(gap, "generous"))
            low, high = (number_text(end if isinstance(end, float) else end.at(speed)) for end in amounts)
            if low != high:
                unit = f" {gap.unit}".rstrip()
                yield f"missing figure: {gap.what} taken as {low}{unit}, could be {high}{unit}; where: {gap.where}"
