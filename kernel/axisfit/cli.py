"""The command-line host. A command is a module with `configure(parser)` and `run(args) -> status`."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from axisfit._version import __version__
from axisfit.arguments import FAIL, UNUSABLE, add_catalog_flag
from axisfit.console import columns, prepare_streams, show_json, warn
from axisfit_catalog.errors import AxisfitError, CodeError, near_hint

#: Looking for plug-ins takes longer than a whole check, so the kernel's own commands are known here.
_OWN = {name: f"axisfit.commands.{name}" for name in ("check", "select", "drive", "catalog")}
_INTERRUPTED = 130
_HELP = """\
usage: axisfit COMMAND ...

Keeps linear actuators within their catalogue limits.

commands:
{commands}

examples:
  axisfit demo
  axisfit check SD12-30 --payload 500g --speed 300 --side 20 --height 30
  axisfit select --stroke 30 --payload 0.5 --speed 300

`axisfit COMMAND --help` describes a command; `axisfit --version` prints the version.
Exit status: 0 pass, 1 fail or invalid code, 2 unusable input or call, 3 unverified."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviated flag would stop working on the day that another begins the same way.
        fixed: dict[str, Any] = {"allow_abbrev": False, "formatter_class": argparse.RawDescriptionHelpFormatter}
        super().__init__(**(fixed | options))

    def error(self, message: str) -> NoReturn:
        raise AxisfitError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    prepare_streams()
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        status = _dispatch(words)
        sys.stdout.flush()
    except CodeError as error:
        warn(f"axisfit: {error}")
        if "--json" in words:
            found = {"code": error.text, "verdict": "invalid", "part": error.part, "error": str(error)}
            show_json(found | {"suggestions": error.suggestions})
        return FAIL
    except BrokenPipeError:
        # The reader, such as `more`, has seen enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return UNUSABLE
    except (AxisfitError, OSError) as error:
        warn(f"axisfit: {error}")
        return UNUSABLE
    except KeyboardInterrupt:
        warn("axisfit: interrupted")
        return _INTERRUPTED
    except SystemExit as helped:
        return int(helped.code or 0)
    except Exception as error:
        if os.environ.get("AXISFIT_DEBUG"):
            raise
        # Python's own status for a crash is 1, which would read as the verdict `fail`.
        warn(f"axisfit: internal error, no result: {error!r}. Set AXISFIT_DEBUG=1 to see where.")
        return UNUSABLE
    return status


def _dispatch(words: list[str]) -> int:
    leading: list[str] = []
    while words and words[0].split("=")[0] == "--catalog":
        count = 1 if "=" in words[0] else 2
        leading, words = leading + words[:count], words[count:]
    if words[:1] == ["help"] and len(words) > 1:
        words = [*words[1:], "--help"]
    if not words or words[0] in ("-h", "--help", "help"):
        print(_overview(), file=sys.stdout if words else sys.stderr)
        return 0 if words else UNUSABLE
    name = words[0]
    if name == "--version":
        print(f"axisfit {__version__}")
        return 0
    command = _load(name)
    parser = _Parser(prog=f"axisfit {name}", description=command.__doc__)
    command.configure(parser)
    add_catalog_flag(parser)
    status: int = command.run(_parse(parser, [*_join_negatives(words[1:]), *leading]))
    return status


def _load(name: str) -> Any:
    if name in _OWN:
        return import_module(_OWN[name])
    from axisfit.discovery import COMMANDS, load, registered

    plugged = registered(COMMANDS)
    if name not in plugged:
        raise AxisfitError(
            f"there is no command '{name}'{near_hint(name, [*_OWN, *plugged]) or ' (see axisfit --help)'}"
        )
    return load(plugged[name])


def _parse(parser: argparse.ArgumentParser, words: list[str]) -> argparse.Namespace:
    """Plug-ins that feed a duty are loaded only if the command's own flags do not explain the call."""
    sources = parser.get_default("duty_sources")
    if sources is not None and ({"-h", "--help"} & set(words) or parser.parse_known_args(words)[1]):
        from axisfit.discovery import DUTY_SOURCES, load, registered

        for entry in registered(DUTY_SOURCES).values():
            sources.append(load(entry))
            sources[-1].configure(parser)
    args, unknown = parser.parse_known_args(words)
    if unknown:
        flags = re.findall(r"--[\w-]+", parser.format_usage())
        stray = next((word for word in unknown if word.startswith("--")), unknown[0])
        parser.error(f"'{stray}' is not understood{near_hint(stray, flags)}")
    return args


def _join_negatives(words: Sequence[str]) -> list[str]:
    """argparse takes `-30mm`, or the axis `-z`, for a flag; `--overhang=-30mm` leaves it no doubt."""
    joined: list[str] = []
    for word in words:
        if re.match(r"-(\.?[0-9]|inf$|[xyzXYZ]$)", word) and joined and re.fullmatch(r"--[\w-]+", joined[-1]):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _overview() -> str:
    from axisfit.discovery import COMMANDS, registered, summary

    plugged = {name: entry.module for name, entry in sorted(registered(COMMANDS).items()) if name not in _OWN}
    return _HELP.format(commands=columns([(name, summary(module)) for name, module in (_OWN | plugged).items()]))
