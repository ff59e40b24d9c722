"""The order codes in what `axisfit bom --json` printed."""

from __future__ import annotations

import json
from pathlib import Path

from axisfit_catalog.errors import AxisfitError

LARGEST_FILE = 256 * 2**20
_HOW = "make it with: axisfit bom FILE --json > bom.json"


def read_codes(path: Path) -> dict[str, str]:
    """Each code, with the first place where it stands. A row that has no code gives the text found there."""
    try:
        with path.open("rb") as file:
            raw = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise AxisfitError(f"{path}: cannot be read: {error.strerror}") from None
    if len(raw) > LARGEST_FILE:
        raise AxisfitError(f"{path}: is larger than the limit of {LARGEST_FILE // 2**20} MB")
    try:
        # Given bytes, json finds the encoding; PowerShell redirects to UTF-16.
        audit = json.loads(raw)
    except (ValueError, RecursionError) as error:
        raise AxisfitError(f"{path}: is not JSON ({error}); {_HOW}") from None
    rows = audit.get("rows") if isinstance(audit, dict) else None
    if not isinstance(rows, list):
        raise AxisfitError(f'{path}: has no list "rows", so it is not an audit; {_HOW}')
    found: dict[str, str] = {}
    for number, row in enumerate(rows, 1):
        if not isinstance(row, dict) or not isinstance(code := row.get("code") or row.get("text"), str):
            raise AxisfitError(f'{path}: entry {number} of "rows" has no "code"; {_HOW}')
        found.setdefault(code, f"{row.get('sheet') or path.name} row {row.get('row', number)}")
    return found
