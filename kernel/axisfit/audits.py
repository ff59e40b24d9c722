"""Read what `axisfit bom --json` printed. It is how one plug-in's findings reach the others."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from axisfit_catalog.document import read_bounded
from axisfit_catalog.errors import AxisfitError

LARGEST_FILE = 200 * 2**20
_HOW = "make it with: axisfit bom FILE --json > bom.json"


def audit_rows(path: Path) -> list[dict[str, Any]]:
    """Each row has a "code" or, if that is wrong, the "text" that was found."""
    raw = read_bounded(path, LARGEST_FILE)
    try:
        # Given bytes, json finds the encoding; PowerShell redirects to UTF-16.
        audit = json.loads(raw)
    except (ValueError, RecursionError) as error:
        raise AxisfitError(f"{path}: is not JSON ({error}); {_HOW}") from None
    rows = audit.get("rows") if isinstance(audit, dict) else None
    if not isinstance(rows, list):
        raise AxisfitError(f'{path}: has no list "rows", so it is not an audit; {_HOW}')
    for number, row in enumerate(rows, 1):
        if not isinstance(row, dict) or not isinstance(row.get("code") or row.get("text"), str):
            raise AxisfitError(f'{path}: entry {number} of "rows" has no "code"; {_HOW}')
    return rows
