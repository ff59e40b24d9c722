"""Watch the axes and write their alarms, until Ctrl-C or SIGTERM.

examples:
  axisfit plc run plc.toml
  axisfit plc run plc.toml --read-only
"""

from __future__ import annotations

import argparse
import os

from axisfit.assumptions import users_figures
from axisfit.console import warn
from axisfit_plc.bridge import Bridge
from axisfit_plc.commands import add_config, config_from, until_stopped
from axisfit_plc.config import Config
from axisfit_plc.log import print_events
from axisfit_plc.sampling import usual_axis


def configure(parser: argparse.ArgumentParser) -> None:
    add_config(parser, connects=True)
    parser.add_argument("--read-only", action="store_true", help="write no tag, and no state file")


def run(args: argparse.Namespace) -> int:
    config = config_from(args)
    bridge = Bridge(config, observers=[print_events], read_only=args.read_only)
    with until_stopped() as wait:
        _announce(config, read_only=args.read_only)
        bridge.start()
        wait()
        if not bridge.stop():
            # Output is blocked, as by a pipe that nobody reads, and an ordinary exit would wait for it.
            os._exit(0)
    return 0


def _announce(config: Config, *, read_only: bool) -> None:
    axes = [axis for controller in config.controllers for axis in controller.axes]
    count = "1 axis" if len(axes) == 1 else f"{len(axes)} axes"
    warn(f"Watching {count}{', writing nothing' * read_only}. Ctrl-C stops.")
    for note in dict.fromkeys(
        f"{axis.code.model}: {note}" for axis in axes for note in users_figures(usual_axis(axis))
    ):
        warn(note)
