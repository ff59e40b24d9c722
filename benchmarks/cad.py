"""The CAD generator as whole processes, against the time that CadQuery takes to import."""

import os
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from benchmarks.harness import AXISFIT, IMPORT_CADQUERY, Row, command, in_turns


def measure() -> Iterator[Row]:
    with TemporaryDirectory() as name, patch.dict(os.environ):
        folder, runs = Path(name), count()
        os.environ.pop("AXISFIT_CATALOG", None)

        def cold() -> None:
            os.environ["AXISFIT_CACHE"] = str(folder / f"cache-{next(runs)}")
            command(*AXISFIT, "cad", "--all", "-o", folder / "library")()

        library, baseline = in_turns(cold, command(*IMPORT_CADQUERY), rounds=3)
        yield Row("`cad --all`, cold", "`import cadquery`", library, baseline, target=5)

        one = command(*AXISFIT, "cad", "SD12-30-A2S-U", "-o", folder / "slide.step")
        one()
        repeated, baseline = in_turns(one, command(*IMPORT_CADQUERY), rounds=5)
        yield Row("a repeated `cad`", "`import cadquery`", repeated, baseline, target=0.1)
