"""Write outputs whole or not at all."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from axisfit_catalog.errors import AxisfitError


@contextmanager
def atomic_output(path: Path, *, inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """Yield a scratch path beside `path`, and put it in place when the block ends well.

    Missing folders are made. A `path` that is one of `inputs` is refused, as is a failed or empty write.
    """
    scratch = path.parent / f".axisfit-{os.urandom(6).hex()}{path.suffix}"
    try:
        if path.is_dir():
            raise AxisfitError(f"{path}: is a folder; name a file")
        if path.exists() and not path.is_file():
            raise AxisfitError(f"{path}: is not an ordinary file")
        if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
            raise AxisfitError(f"{path}: is an input, and inputs are never changed; name another output")
        path.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        if not scratch.is_file() or not scratch.stat().st_size:
            raise AxisfitError(f"{path}: nothing was written")
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        scratch.replace(path)
    except OSError as error:
        hint = "; if another program has it open, close it there" if isinstance(error, PermissionError) else ""
        raise AxisfitError(f"{path}: cannot be written: {error.strerror or error}{hint}") from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_output(path: Path, content: str | bytes, *, inputs: Iterable[Path] = ()) -> None:
    """Write `content` through `atomic_output`; text goes out as UTF-8."""
    with atomic_output(path, inputs=inputs) as scratch:
        scratch.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
