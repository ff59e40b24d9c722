"""The calculation sheet as one printable page that needs no other file."""

from __future__ import annotations

from jinja2 import Environment, PackageLoader, StrictUndefined

from axisfit.chart import chart
from axisfit.console import percent
from axisfit.working import number_text, requirement
from axisfit_report.contents import Contents


def render(contents: Contents) -> str:
    templates = Environment(
        loader=PackageLoader("axisfit_report", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(number=number_text, percent=percent)
    sheet = contents.case.axis.calculation
    limits = {(limit.name, limit.lower): limit for limit in sheet.limits}
    return templates.get_template("page.html").render(
        sheet=contents,
        result=contents.result,
        series=contents.case.axis.code.series.name,
        checks=[(check, limits[check.name, check.lower]) for check in contents.result.checks],
        requirement=requirement,
        lines=[contents.working.line(step) for step in sheet.steps],
        chart=chart(contents.case),
    )
