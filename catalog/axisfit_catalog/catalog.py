"""Every known series and accessory, looked up by order code."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from axisfit_catalog.codes import OrderCode, Overlay, plain_code
from axisfit_catalog.errors import CodeError, listed
from axisfit_catalog.parsing import LONGEST_CODE, nearest, normalise, parse_actuator
from axisfit_catalog.series import Accessory, Series

_REMEMBERED_CODES = 10_000


@dataclass(frozen=True, eq=False)
class Catalog:
    """The built-in data with any users' files laid over it. `fingerprint` changes when any file does."""

    series: Mapping[str, Series]
    accessories: Mapping[str, Accessory]
    overlay: Overlay
    fingerprint: str
    _parsed: dict[str, OrderCode | Accessory] = field(default_factory=dict, repr=False)

    def parse(self, text: str) -> OrderCode | Accessory:
        """The actuator or accessory that `text` orders. Raises `CodeError`."""
        found = self._parsed.get(text)
        if found is None:
            found = self._parse(text)
            if len(self._parsed) < _REMEMBERED_CODES:
                self._parsed[text] = found
        return found

    def actuator(self, text: str) -> OrderCode:
        """As `parse`, for where an accessory will not do."""
        found = self.parse(text)
        if isinstance(found, Accessory):
            raise CodeError(found.code, "series", f"it is an accessory ({found.kind}), and an actuator is needed")
        return found

    def models(self, stroke: int = 0) -> Iterator[OrderCode]:
        """Each model with at least `stroke`. A size made in any stroke comes once, in the shortest."""
        for series in self.series.values():
            for size, strokes in series.strokes.items():
                enough = strokes[bisect_left(strokes, stroke) :]
                for offered in enough[:1] if isinstance(strokes, range) else enough:
                    yield plain_code(series, size, offered, self.overlay)

    def _parse(self, written: str) -> OrderCode | Accessory:
        if not isinstance(written, str):
            raise CodeError(repr(written), "series", "a code is text, such as SD12-30")
        if len(written) > LONGEST_CODE:
            raise CodeError(f"{written[:20]}...", "series", f"it is longer than {LONGEST_CODE} characters")
        text = normalise(written)
        for code, accessory in self.accessories.items():
            if text.replace("-", "") == code.replace("-", ""):
                return accessory
        mistakes = []
        for series in sorted(self.series.values(), key=lambda series: -len(series.prefix)):
            if text.startswith(series.prefix):
                try:
                    return parse_actuator(text, series, self.overlay)
                except CodeError as mistake:
                    mistakes.append(mistake)
        raise mistakes[0] if mistakes else self._unknown(text)

    def _unknown(self, text: str) -> CodeError:
        family = text.split("-")[0].rstrip("0123456789")
        kin = [code for code in self.accessories if code.split("-")[0].rstrip("0123456789") == family]
        if kin:
            return CodeError(text, "accessory", f"{family} comes as {listed(kin)}", nearest(text, kin))
        known = [*(model.code for model in self.models()), *self.accessories]
        reason = f"the series are {listed(list(self.series))}"
        return CodeError(text or "An empty text", "series", reason, nearest(text, known, cutoff=0.6))
