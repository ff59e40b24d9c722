"""Read an order code as people type it, or say which part is wrong."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence

from axisfit_catalog.codes import OrderCode, Overlay, plain_code
from axisfit_catalog.errors import CodeError, listed
from axisfit_catalog.series import Series, Slot

LONGEST_CODE = 80
_GAPS = re.compile(r"[\s_\-\u2010-\u2015\u2043\u2212\u2500\u30fc\ufe58]+")
_INVISIBLE = re.compile(r"[\u00ad\u200b-\u200f\u2060\ufeff]")


def normalise(text: str) -> str:
    """Upper case, with full-width forms folded and one hyphen for each run of spaces or dashes.

    >>> normalise(" ｓｄ12 – 30 ")
    'SD12-30'
    """
    return _GAPS.sub("-", _INVISIBLE.sub("", unicodedata.normalize("NFKC", text))).strip("-").upper()


def nearest(text: str, codes: Iterable[str], cutoff: float = 0.0) -> list[str]:
    """The codes most like `text`: the best, and up to two that are as good."""
    from difflib import SequenceMatcher

    scored = [(SequenceMatcher(None, text, code).ratio(), code) for code in codes]
    best = max((score for score, _ in scored), default=0.0)
    return [code for score, code in scored if score >= max(best - 1e-9, cutoff)][:3]


def parse_actuator(text: str, series: Series, overlay: Overlay) -> OrderCode:
    """Parse normalised `text`, which starts with the prefix of `series`."""
    reading = _Reading(text, series, overlay)
    for parts in reading.read(len(series.prefix), 0, {}):
        return reading.allowed(parts)
    raise reading.mistake()


class _Reading:
    """Matches the slots of a series' code from left to right, and remembers how far it came."""

    def __init__(self, text: str, series: Series, overlay: Overlay) -> None:
        self.text, self.series, self.overlay = text, series, overlay
        self.furthest: tuple[int, int, dict[str, str]] = (0, 0, {})

    def read(self, at: int, index: int, parts: dict[str, str]) -> Iterator[dict[str, str]]:
        at += self.text.startswith("-", at)
        if (at, index) > self.furthest[:2]:
            self.furthest = (at, index, parts)
        if index == len(self.series.slots):
            if at == len(self.text):
                yield parts
            return
        slot = self.series.slots[index]
        for value, end in self._matches(slot, at, parts):
            yield from self.read(end, index + 1, {**parts, slot.name: value})
        if slot.name in self.series.options and not self.series.options[slot.name].required:
            yield from self.read(at, index + 1, parts)

    def _matches(self, slot: Slot, at: int, parts: Mapping[str, str]) -> Iterator[tuple[str, int]]:
        text = self.text
        if slot.name == "stroke":
            digits = re.match(r"[0-9]+(?![0-9]|[.,][0-9])", text[at:])
            if digits and int(digits[0]) in self.series.strokes[parts["size"]]:
                yield digits[0], at + digits.end()
        elif slot.name == "size":
            for size in self.series.strokes:
                # Padding may be dropped or added, but only where what follows cannot be taken for it.
                pattern = rf"0?0?{re.escape(size.lstrip('0'))}(?![0-9])|{re.escape(size)}(?![0-9]+-[0-9])"
                if found := re.match(pattern, text[at:]):
                    yield size, at + found.end()
        else:
            for code in self.series.options[slot.name].choices:
                if text.startswith(code, at):
                    yield code, at + len(code)

    def allowed(self, parts: Mapping[str, str]) -> OrderCode:
        """The code that was read, unless its options do not go with its size or each other."""
        options = self.series.options
        written = tuple((name, parts[name]) for name in options if name in parts)
        code = OrderCode(self.series, parts["size"], int(parts["stroke"]), written, self.overlay)
        for name, value in written:
            option = options[name]
            if not option.choices_for(code.size):
                kept = [variant for variant in code.variants() if set(variant.written) <= set(written)]
                fullest = max(kept, key=lambda variant: len(variant.written), default=next(code.variants()))
                raise CodeError(self.text, name, f"{code.size_name} takes no {option.title}", [fullest.code])
            if value not in option.choices_for(code.size):
                reason = f"{code.size_name} does not come with {option.title} {value}"
            elif option.needs and option.needs not in parts:
                reason = f"the {option.title} {value} needs a {options[option.needs].title} before it"
            else:
                continue
            raise self._error(name, reason, [code])
        return code

    def mistake(self) -> CodeError:
        at, index, parts = self.furthest
        series, rest = self.series, self.text[at:]
        if "stroke" in parts:
            models = [self._model(parts["size"], int(parts["stroke"]))]
        else:
            models = self._near_models(parts.get("size"), rest)
        if index == len(series.slots):
            return self._wrong_option(rest, models[0])
        name = series.slots[index].name
        if name == "size":
            reason = f"{series.name} comes in sizes {listed(list(series.strokes))}"
        elif name == "stroke":
            reason = f"{series.spell(parts['size'])} comes in {strokes_text(series.strokes[parts['size']])}"
        else:
            option = series.options[name]
            reason = f"the {option.title} must be {listed(list(option.choices), 'or')}"
        return self._error(name, reason, models)

    def _wrong_option(self, rest: str, model: OrderCode) -> CodeError:
        offered = [
            f"{option.title} {listed(codes, 'or')}"
            for option in self.series.options.values()
            if not option.required and (codes := option.choices_for(model.size))
        ]
        takes = f"takes, in this order: {'; '.join(offered)}" if offered else "takes no option"
        return self._error("option", f"'{rest}' does not belong there; {model.size_name} {takes}", [model])

    def _near_models(self, size: str | None, rest: str) -> list[OrderCode]:
        """The models on either side of the size and stroke that seem to be meant."""
        numbers = [int(digits) for digits in re.findall(r"[0-9]+", rest)]
        sizes = [size] if size else list(self.series.strokes)
        if not size and numbers:
            by_number = {name: int(re.sub(r"[^0-9]", "", name) or 0) for name in sizes}
            near = _either_side(numbers.pop(0), list(by_number.values()))
            sizes = [name for name in sizes if by_number[name] in near]
        models = []
        for name in sizes:
            strokes = self.series.strokes[name]
            near = _either_side(numbers[0], strokes) if numbers else list(strokes[:3])
            if isinstance(strokes, range) or not size:
                near = near[:1]
            models += [self._model(name, stroke) for stroke in near]
        return models[:3]

    def _model(self, size: str, stroke: int) -> OrderCode:
        return plain_code(self.series, size, stroke, self.overlay)

    def _error(self, part: str, reason: str, models: Sequence[OrderCode]) -> CodeError:
        # Only the options are compared, so that a model's own digits cannot pick an option for it.
        suggestions: list[str] = []
        for model in models:
            endings = {_unordered(code.code[len(model.model) :]): code.code for code in model.variants()}
            near = nearest(_unordered(self._ending(model)), endings, cutoff=0.3) or [next(iter(endings))]
            suggestions += [endings[ending] for ending in near[: 1 if len(models) > 1 else 3]]
        return CodeError(self.text, part, reason, suggestions)

    def _ending(self, model: OrderCode) -> str:
        """What follows the model in the text: as many runs of digits are skipped as the model has."""
        runs = len(re.findall(r"[0-9]+", model.model))
        head = re.match(rf"(?:[^0-9]*[0-9]+(?![0-9])){{{runs}}}", self.text)
        return self.text[head.end() :] if head else ""


def _unordered(options: str) -> str:
    return "".join(sorted(options.split("-")))


def _either_side(wanted: int, offered: Sequence[int]) -> list[int]:
    """The next offered number up, then the next down."""
    above = min((number for number in offered if number >= wanted), default=None)
    below = max((number for number in offered if number < wanted and above != wanted), default=None)
    return [number for number in (above, below) if number is not None]


def strokes_text(strokes: Sequence[int]) -> str:
    if isinstance(strokes, range):
        return f"strokes {strokes[0]} to {strokes[-1]}"
    return f"stroke{'s' * (len(strokes) > 1)} {listed(strokes)}"
