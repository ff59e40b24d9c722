"""What every benchmark reports, and how it is timed."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

AXISFIT = (sys.executable, "-m", "axisfit")
IMPORT_CADQUERY = (sys.executable, "-c", "import cadquery")


@dataclass(frozen=True)
class Row:
    """A piece of work beside its baseline, both in `unit`. `target` is the greatest ratio that holds."""

    work: str
    baseline: str
    measured: float
    against: float
    target: float
    unit: str = "s"

    @property
    def ratio(self) -> float:
        return self.measured / self.against


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def in_turns(*works: Callable[[], object], rounds: int) -> list[float]:
    """The median time of each. They take turns, so that a busy spell slows all of them alike."""
    times = [[seconds(work) for work in works] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def command(*words: object, ok: tuple[int, ...] = (0,)) -> Callable[[], None]:
    """A whole process as work to be timed. A run that ends with another status is no measurement."""

    def run() -> None:
        done = subprocess.run([str(word) for word in words], capture_output=True, check=False)
        if done.returncode not in ok:
            raise RuntimeError(f"{words} ended with {done.returncode}: {done.stderr.decode(errors='replace')}")

    return run
