"""Serve the configuration's tags on this computer, with motion and an overload now and then.

While it runs, type any of these. With several controllers, write CONTROLLER/TAG.
  TAG = 0.8        hold a tag at a number, true, false or nan
  TAG = auto       hand it back to the motion
  TAG              show its value
  mode program     also mode run and mode fault

examples:
  axisfit plc simulate plc.toml
  axisfit plc simulate plc.toml --still --set Pick.Payload=0.8 --set Pick.Speed=300
"""

from __future__ import annotations

import argparse
import os
import sys
import threading
from contextlib import suppress

from axisfit.console import printable, warn
from axisfit_catalog.errors import AxisfitError
from axisfit_plc.commands import add_config, config_from, until_stopped
from axisfit_plc.simulator import Simulator, loopback

_WORDS = {"true": True, "false": False, "auto": None}


def configure(parser: argparse.ArgumentParser) -> None:
    add_config(parser)
    parser.add_argument("--set", action="append", default=[], metavar="TAG=VALUE", help="hold a tag from the start")
    parser.add_argument("--still", action="store_true", help="no motion: every tag is zero until it is set")


def run(args: argparse.Namespace) -> int:
    config = config_from(args)
    simulator = Simulator(config, motion=not args.still, free_ports=False)
    for setting in args.set:
        if "=" not in setting:
            raise AxisfitError(f"--set {setting}: write TAG=VALUE")
        _obey(simulator, setting)
    with until_stopped() as wait, simulator:
        for served in simulator.config.controllers:
            _say(f"{served.name} is served at {served.path}")
        if not all(loopback.is_local(controller.path) for controller in config.controllers):
            warn("The configuration names real controllers: give `run` and `verify` the flag --simulated.")
        warn("Type TAG = VALUE, TAG = auto, TAG, or mode program. Ctrl-C stops.")
        threading.Thread(target=_listen, args=[simulator], daemon=True).start()
        wait()
    return 0


def _say(text: str) -> None:
    print(printable(text), flush=True)


def _listen(simulator: Simulator) -> None:
    # Not through sys.stdin: Python cannot exit while a thread waits inside its buffer.
    with suppress(OSError, ValueError, AttributeError), os.fdopen(sys.stdin.fileno(), "rb", 0, closefd=False) as typed:
        for raw in typed:
            if line := raw.decode(sys.stdin.encoding, "replace").strip():
                try:
                    _say(_obey(simulator, line))
                except AxisfitError as error:
                    warn(str(error))


def _obey(simulator: Simulator, line: str) -> str:
    target, assigns, text = (part.strip() for part in line.partition("="))
    controller, _, tag = target.rpartition("/")
    if len(words := tag.lower().split()) == 2 and words[0] == "mode":
        simulator.set_mode(words[1], controller or None)
        return line
    if assigns:
        try:
            value = _WORDS[text.lower()] if text.lower() in _WORDS else float(text)
        except ValueError:
            raise AxisfitError(f"{tag}: '{text}' is not a number, true, false or auto") from None
        simulator.set(tag, value, controller or None)
    return f"{target} = {simulator.get(tag, controller or None):.7g}"
