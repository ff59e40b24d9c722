"""Finished files and measurements, kept so that a repeat needs no CadQuery. A cache that fails only costs time."""

from __future__ import annotations

import hashlib
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from axisfit import __version__

#: Beyond this many bytes, the entries that were used longest ago are dropped.
LARGEST = 256 * 2**20
#: The number is the version of an entry: a SHA-256 of the content, then the content.
_FOLDER = "cad-1"
_DIGEST = hashlib.sha256().digest_size


def folder() -> Path:
    if chosen := os.environ.get("AXISFIT_CACHE", "").strip('" '):
        return Path(chosen) / _FOLDER
    from platformdirs import user_cache_path

    return user_cache_path("axisfit", appauthor=False) / _FOLDER


def key_of(description: object, kind: str) -> str:
    """The `repr` of `description`, such as a model, must hold all that the data and the options bring to an entry."""
    return hashlib.sha256(ascii((__version__, _code_stamp(), kind, description)).encode()).hexdigest()


@cache
def _code_stamp() -> list[tuple[int, int]]:
    """Two installs from a repository can differ under one version number."""
    return [(found.st_size, found.st_mtime_ns) for found in map(Path.stat, sorted(Path(__file__).parent.rglob("*.py")))]


def fetch(key: str) -> bytes | None:
    path = folder() / key
    try:
        entry = path.read_bytes()
    except OSError:
        return None
    content = entry[_DIGEST:]
    if hashlib.sha256(content).digest() != entry[:_DIGEST]:
        return None
    with suppress(OSError):
        os.utime(path)
    return content


def keep(key: str, content: bytes) -> None:
    """A reader that meets an entry half written, or damaged, finds that its digest is wrong and builds anew."""
    with suppress(OSError):
        here = folder()
        here.mkdir(parents=True, exist_ok=True)
        (here / key).write_bytes(hashlib.sha256(content).digest() + content)
        with os.scandir(here) as found:
            entries = sorted(
                ((entry.stat().st_mtime, entry.stat().st_size, entry.path) for entry in found), reverse=True
            )
        total = 0
        for _, size, path in entries:
            total += size
            if total > LARGEST:
                Path(path).unlink()
