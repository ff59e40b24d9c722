"""Write a Studio 5000 import: the types, the tags, and a routine with the watchdog and the peak holds.

examples:
  axisfit plc l5x plc.toml
  axisfit plc l5x plant.toml --controller cell2 -o cell2.L5X
"""

from __future__ import annotations

import argparse
from pathlib import Path

from axisfit.console import show, warn
from axisfit.files import write_output
from axisfit_catalog.errors import AxisfitError, listed
from axisfit_plc.commands import add_config, config_from
from axisfit_plc.studio.l5x import program_import


def configure(parser: argparse.ArgumentParser) -> None:
    add_config(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: CONFIG's name with .L5X")
    parser.add_argument("--controller", metavar="NAME", help="which one, if the configuration has several")


def run(args: argparse.Namespace) -> int:
    config = config_from(args)
    chosen = [each for each in config.controllers if args.controller in (None, each.name)]
    if len(chosen) != 1:
        names = listed([each.name for each in config.controllers], "or")
        raise AxisfitError(f"{config.file}: an import is for one controller: give --controller with {names}")
    (controller,) = chosen
    made = program_import(config, controller)
    output = args.output or config.file.with_suffix(".L5X")
    write_output(output, made.content, inputs=[config.file])
    show(f"Wrote {output}. In Studio 5000, right-click a task and choose Add, Import Program.")
    if made.undeclared:
        warn(f"Not in the import, since they are a module's or another program's: {listed(made.undeclared)}")
    if not controller.heartbeat:
        warn('It has no watchdog. For one, give the controller heartbeat = "Axisfit_Beat".')
    if not any(axis.peak_hold for axis in controller.axes):
        warn('It has no peak hold. For one, give an axis peak_hold = "NAME_Peak".')
    return 0
