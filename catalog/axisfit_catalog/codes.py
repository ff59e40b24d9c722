"""A valid order code, and the figures that it stands for."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

from axisfit_catalog.figures import Curve, Figure, Gap, scaled
from axisfit_catalog.series import Accessory, Choice, GapRule, Series

Rows = Mapping[str, Mapping[str, Figure]]


@dataclass(frozen=True, eq=False)
class Overlay:
    """What users' files say of existing series, by the name of the series, size, model or accessory."""

    figures: Rows = field(default_factory=dict)
    dimensions: Rows = field(default_factory=dict)


@dataclass(frozen=True)
class OrderCode:
    """An actuator as it is ordered. `str()` gives the canonical code."""

    series: Series = field(repr=False)
    size: str
    stroke: int
    written: tuple[tuple[str, str], ...]
    overlay: Overlay = field(repr=False)

    def __str__(self) -> str:
        return self.code

    @cached_property
    def code(self) -> str:
        return self.series.spell(self.size, self.stroke, self.options)

    @cached_property
    def model(self) -> str:
        """The code without its options, such as SD12-30."""
        return self.series.spell(self.size, self.stroke)

    @cached_property
    def size_name(self) -> str:
        """The code up to its size, such as SD12."""
        return self.series.spell(self.size)

    @property
    def options(self) -> dict[str, str]:
        """The options that the code spells out, such as {"switch": "A2", "count": "S"}."""
        return dict(self.written)

    def choice(self, name: str) -> Choice | None:
        """What is delivered for an option: as written, as assumed, or what leaving it out means."""
        option, written = self.series.options.get(name), self.options
        if option is None or (option.needs and option.needs not in written):
            return None
        return option.choices.get(written.get(name, option.assume), option.left_out)

    @cached_property
    def choices(self) -> tuple[Choice, ...]:
        return tuple(choice for name in self.series.options if (choice := self.choice(name)))

    @cached_property
    def remarks(self) -> tuple[str, ...]:
        """What a buyer should know of this code, although it is valid."""
        return tuple(choice.remark for choice in self.choices if choice.remark)

    @cached_property
    def assumptions(self) -> tuple[str, ...]:
        return tuple(
            f"the code names no {option.title}: {option.assume} ({option.choices[option.assume].text}) assumed"
            for option in self.series.options.values()
            if option.assume and option.name not in self.options
        )

    @property
    def given(self) -> dict[str, Figure]:
        """The figures that the files state for this model: a user's before the catalogue's."""
        return self._gather(self.series.rows) | self._gather(self.overlay.figures)

    @cached_property
    def figures(self) -> Mapping[str, Figure | Gap]:
        """Every figure and gap of this code, with its options applied."""
        known = self.given
        gaps = {name: _gap(rule, known) for name, rule in self.series.missing.items() if name not in known}
        figures: dict[str, Figure | Gap] = {**known, **gaps}
        for choice in self.choices:
            figures.update({name: figures[other] for name, other in choice.use.items() if other in figures})
        return figures

    @property
    def dimensions(self) -> Mapping[str, Figure]:
        """The CAD dimensions [mm] that a user's file gives."""
        return self._gather(self.overlay.dimensions)

    def number(self, name: str) -> float:
        """A figure that is known to be a plain number, in the catalogue's unit."""
        figure = self.figures[name]
        if not (isinstance(figure, Figure) and isinstance(figure.value, float)):
            raise KeyError(f"{name} of {self} is not a known number")
        return figure.value

    def takes(self, accessory: Accessory) -> bool:
        return self.series.name in accessory.fits or self.size_name in accessory.fits

    def variants(self) -> Iterator[OrderCode]:
        """Every valid code of this model, the plainest first."""
        options = self.series.options.values()
        offered = [[""] * (not option.required) + option.choices_for(self.size) for option in options]
        for codes in product(*offered):
            chosen = {option.name: code for option, code in zip(options, codes, strict=True) if code}
            if all(self.series.options[name].needs in ("", *chosen) for name in chosen):
                yield replace(self, written=tuple(chosen.items()))

    def _gather(self, rows: Rows) -> dict[str, Figure]:
        scopes = (self.series.name, self.size_name, self.model)
        return {name: figure for scope in scopes for name, figure in rows.get(scope, {}).items()}


def plain_code(series: Series, size: str, stroke: int, overlay: Overlay) -> OrderCode:
    """A model's code with no option but the required ones."""
    required = ((name, next(iter(option.choices))) for name, option in series.options.items() if option.required)
    return OrderCode(series, size, stroke, tuple(required), overlay)


def _gap(rule: GapRule, known: Mapping[str, Figure]) -> Gap:
    gap, base = rule.gap, known.get(rule.of)
    if base is None:
        return gap
    # The loader admits `of` only with plain factors and a figure that is a number or a curve.
    assert isinstance(base.value, float | Curve)
    assert isinstance(gap.cautious, float) and isinstance(gap.generous, float)
    return replace(
        gap,
        cautious=scaled(base.value, gap.cautious),
        generous=scaled(base.value, gap.generous),
        unit=base.unit,
        from_user=gap.from_user or base.from_user,
    )
