"""Events as plain lines, for a console, a pipe or a service's journal."""

from __future__ import annotations

import sys
from datetime import datetime

from axisfit.console import printable
from axisfit_plc.status import Event, Update

_HEADINGS = {"alarm": "ALARM", "warning": "WARNING", "data": "BAD DATA", "connection": "NO LINK"}


def line(event: Event) -> str:
    """A trouble that begins is in capitals, and its end in small letters."""
    moment = datetime.fromtimestamp(event.time).astimezone().isoformat(" ", "milliseconds")
    heading = _HEADINGS[event.kind] if event.active else event.kind
    source = f"{event.controller}/{event.axis}" if event.axis else event.controller
    return printable(f"{moment}  {heading:<10}  {source}: {event.text}")


def print_events(update: Update) -> None:
    """An observer."""
    lines = [f"{update.dropped} earlier events were not printed: the output was blocked"] * bool(update.dropped)
    lines += map(line, update.events)
    if lines:
        sys.stdout.write("\n".join(lines) + "\n")
        sys.stdout.flush()
