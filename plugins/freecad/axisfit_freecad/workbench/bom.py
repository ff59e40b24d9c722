"""The document's actuators and their duties, as a CSV file that `axisfit bom` reads."""

from __future__ import annotations

import csv
import os
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

from . import Problem
from .actuator import is_actuator, record_of, settled_record
from .load import checked_duty
from .selection import actuators_in


def export_bom(document: Any, path: Path) -> str:
    """Write the file, and say what is in it. A duty that the model has outgrown is refused."""
    document.recompute()
    rows: list[dict[str, Any]] = []
    problems, unchecked = [], []
    for obj in document.Objects:
        try:
            found = _rows(obj)
        except Problem as problem:
            problems.append(str(problem))
            continue
        rows += found
        unchecked += [obj.Label for row in found if row.pop("carries") and "payload" not in row]
    if problems:
        raise Problem("\n".join(problems))
    if not rows:
        raise Problem("The document has no actuator from Insert actuator.")
    _write(path, rows)
    return f"Wrote {path}." + f" Without a duty, for want of a load check: {', '.join(unchecked)}." * bool(unchecked)


def _rows(obj: Any) -> list[dict[str, Any]]:
    if is_actuator(obj):
        duty = checked_duty(obj) or {}
        if duty:
            duty["remarks"] = f"offsets measured on a model with {record_of(obj)['origin']} dimensions"
        return [{**_row(obj, settled_record(obj), 1), **duty}]
    if not obj.isDerivedFrom("App::Link"):
        return []
    records = [settled_record(each) for each in actuators_in(obj)]
    counts = Counter(record["code"] for record in records)
    return [_row(obj, record, counts[code]) for code, record in {each["code"]: each for each in records}.items()]


def _row(obj: Any, record: dict[str, Any], quantity: int) -> dict[str, Any]:
    name = obj.Name if obj.Label.startswith(record["name"]) else " ".join(obj.Label.split())
    # Otherwise a spreadsheet would take it for a formula.
    name = "'" * name.startswith(("=", "+", "-", "@")) + name
    return {"name": name, "code": record["code"], "quantity": quantity, "carries": bool(record["table"])}


def _write(path: Path, rows: list[dict[str, Any]]) -> None:
    titles = sorted(dict.fromkeys(title for row in rows for title in row), key="remarks".__eq__)
    scratch = path.with_name(f".axisfit-{os.urandom(6).hex()}.csv")
    try:
        # With the byte-order mark, Excel reads UTF-8 whatever the language of Windows.
        with scratch.open("w", encoding="utf-8-sig", newline="") as file:
            writer = csv.DictWriter(file, titles)
            writer.writeheader()
            writer.writerows(rows)
        scratch.replace(path)
    except OSError as error:
        with suppress(OSError):
            scratch.unlink()
        raise Problem(f"{path} cannot be written ({error.strerror}); if it is open elsewhere, close it.") from None
