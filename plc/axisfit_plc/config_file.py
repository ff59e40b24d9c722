"""Read a bridge's configuration, and name the place of every mistake in it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path

from axisfit import units
from axisfit.duty import FIELDS, Duty
from axisfit.sizing import speed_of
from axisfit.units import Dimension, DutyError
from axisfit_catalog.catalog import Catalog
from axisfit_catalog.document import Table, read_toml
from axisfit_catalog.errors import AxisfitError, CodeError, listed
from axisfit_catalog.loader import load_catalog
from axisfit_plc import drivers
from axisfit_plc.alarms import Timing
from axisfit_plc.config import (
    INPUTS,
    OUTPUTS,
    PEAKS,
    SHARE,
    SPEEDS,
    AxisConfig,
    Config,
    ControllerConfig,
    History,
    Kind,
    PeakHold,
    Policy,
    Signal,
)
from axisfit_plc.sampling import usual_axis

VERSION = 1
#: Control, format and line-ending characters, which could garble a log or make two names look alike.
_UNSEEN = ("Cc", "Cf", "Cs", "Cn", "Zl", "Zp")
MOST_AXES = 5000
_MOST_CONTROLLERS = 100
_MOST_SHOWN = 30
_TYPES = {"count": ("SINT", "INT", "DINT", "LINT"), "quantity": ("SINT", "INT", "DINT", "LINT", "REAL", "LREAL")}


def load_config(path: str | PathLike[str], *, catalog: Catalog | None = None) -> Config:
    """Raises `AxisfitError` with every mistake in the file."""
    file = Path(path)
    top = _top(file)
    catalog = catalog or load_catalog()
    controllers = tuple(_controller(table, catalog) for table in _named(top, "controller", _MOST_CONTROLLERS))
    state = file.parent / _file_name(top, "state", f"{file.stem}.state.json")
    history = _history(top, file)
    if len({path.resolve() for path in (file, state, history.file)}) < 3:
        top.complain("state", "the state, the history and the configuration each need a file of their own")
    if not top.problems:
        top.problems += (f"{file}: {clash}" for clash in _clashes(controllers))
    _refuse(top.problems)
    return Config(file, controllers, state, history)


def load_history(file: Path) -> History:
    """Only where the history is, which needs neither the user's catalogue nor a faultless axis."""
    top = _top(file)
    history = _history(top, file)
    _refuse(top.problems)
    return history


def _top(file: Path) -> Table:
    top = Table(read_toml(file), str(file), [])
    if top.get("version", int) > VERSION:
        raise AxisfitError(f"{file}: is of version {top.data['version']}; update axisfit, which reads {VERSION}")
    top.only("version", "state", "history", "controller")
    return top


def _refuse(problems: list[str]) -> None:
    if problems:
        more = [f"and {len(problems) - _MOST_SHOWN} more"] * (len(problems) > _MOST_SHOWN)
        raise AxisfitError("\n".join(problems[:_MOST_SHOWN] + more))


def _history(top: Table, file: Path) -> History:
    table = top.table("history")
    table.only("file", "days")
    path = file.parent / _file_name(table, "file", f"{file.stem}.history.db")
    return History(path, _amount(table, "days", units.RATIO, 365, 1, 3650))


def _file_name(table: Table, key: str, default: str) -> str:
    name = table.get(key, str)
    if re.search(r"[\x00-\x1f]", name) or (name and not Path(name).name):
        table.complain(key, "must name a file; write a Windows path in 'single quotes'")
        return default
    return name or default


def _named(parent: Table, key: str, most: int) -> list[Table]:
    """The tables written `[[key]]`, each with a name of its own, which becomes part of its place."""
    header = "controller.axis" if key == "axis" else key
    if not isinstance(parent.data.get(key), list) or not 0 < len(parent.data[key]) <= most:
        parent.complain(key, f"needs 1 to {most} tables, each headed [[{header}]] in double brackets")
        return []
    tables, seen = list(parent.array(key)), set()
    for table in tables:
        name = table.get("name", str, required=True)
        if unseen := [sign for sign in name if unicodedata.category(sign) in _UNSEEN]:
            table.complain("name", f"must be one line of plain text, but holds the character U+{ord(unseen[0]):04X}")
        elif not name.strip() or len(name) > 100:
            if isinstance(table.data.get("name"), str):
                table.complain("name", "must have 1 to 100 characters")
        elif name.casefold() in seen:
            table.complain("name", f"another {key} is named {name}")
        else:
            seen.add(name.casefold())
            table.place = f"{table.place.rpartition('[')[0]}[{name}]"
    return tables


def _amount(table: Table, key: str, dimension: Dimension, default: float, least: float, most: float) -> float:
    if key not in table.data:
        return default
    try:
        amount = units.quantity(key, table.data[key], dimension)
    except DutyError as error:
        table.complain(key, error.problem)
        return default
    if not least <= amount <= most:
        hint = ', or a percentage such as "5 %"' if dimension is SHARE else f" {dimension.unit}".rstrip()
        table.complain(key, f"must be from {least:g} to {most:g}{hint}, not {amount:g}")
    return amount


def _word(table: Table, key: str, words: tuple[str, ...], default: str) -> str:
    word = table.data.get(key, default)
    if word not in words:
        table.complain(key, f"must be {listed(words, 'or')}, not {word!r}")
        return default
    return str(word)


def _controller(table: Table, catalog: Catalog) -> ControllerConfig:
    table.only("name", "protocol", "path", "period", "timeout", "retry", "heartbeat", "alarm", "axis")
    protocol = _word(table, "protocol", drivers.protocols(), "logix")
    driver = drivers.load(protocol)
    path = table.get("path", str, required=True).strip()
    if isinstance(table.data.get("path"), str) and (mistake := driver.path_mistake(path)):
        table.complain("path", mistake)
    policy = _policy(table.table("alarm"), Policy())
    axes = [_axis(each, policy, catalog, driver) for each in _named(table, "axis", MOST_AXES)]
    return ControllerConfig(
        name=table.get("name", str),
        protocol=protocol,
        path=path,
        period=_amount(table, "period", units.TIME, 0.1, 0.005, 30),
        timeout=_amount(table, "timeout", units.TIME, 2.0, 0.05, 60),
        retry=_amount(table, "retry", units.TIME, 0.5, 0.01, 60),
        heartbeat=_signal(table, "heartbeat", "count", driver, written=True) if "heartbeat" in table.data else None,
        axes=tuple(filter(None, axes)),
    )


def _policy(table: Table, inherited: Policy) -> Policy:
    table.only("deadband", "on_delay", "off_delay", "latch", "warn_at", "unverified")
    timing = Timing(
        on_delay=_amount(table, "on_delay", units.TIME, inherited.timing.on_delay, 0, 3600),
        off_delay=_amount(table, "off_delay", units.TIME, inherited.timing.off_delay, 0, 3600),
        latch=table.get("latch", bool) if "latch" in table.data else inherited.timing.latch,
    )
    policy = Policy(
        timing,
        deadband=_amount(table, "deadband", SHARE, inherited.deadband, 0, 0.5),
        warn_at=_amount(table, "warn_at", SHARE, inherited.warn_at, 0.1, 1),
        unverified=_word(table, "unverified", ("warning", "alarm", "ignore"), inherited.unverified),
    )
    if table.data and policy.deadband >= policy.warn_at:
        table.complain("deadband", "must be less than warn_at, or no warning could ever clear")
    return policy


def _tag(table: Table, key: str, driver: type[drivers.Driver]) -> str:
    tag = table.get(key, str, required=True).strip()
    if isinstance(table.data.get(key), str) and (mistake := driver.tag_mistake(tag)):
        table.complain(key, mistake)
    return tag


def _signal(table: Table, role: str, holds: Dimension | Kind, driver: type[drivers.Driver], *, written: bool) -> Signal:
    """A tag's name alone, or a table with the name and how to scale it."""
    kind: Kind = "quantity" if isinstance(holds, Dimension) else holds
    dimension = holds if isinstance(holds, Dimension) else units.RATIO
    signal = Signal(role, "", f"{table.place}.{role}", kind, written, dimension, dimension.unit)
    if not isinstance(table.data[role], dict):
        return replace(signal, tag=_tag(table, role, driver))
    detail = table.table(role)
    detail.only("tag", *["type"] * (kind != "flag"), *["unit", "scale", "offset"] * (kind == "quantity"))
    unit = dimension.known(detail.get("unit", str) or dimension.unit)
    if unit is None:
        known = [name for name in dimension.factors if name]
        detail.complain("unit", f"must be {listed(known, 'or')}" if known else "must be left out: this has none")
    scale = _amount(detail, "scale", units.RATIO, 1.0, -1e9, 1e9)
    if abs(scale) < 1e-12:
        detail.complain("scale", "cannot be zero")
    return replace(
        signal,
        tag=_tag(detail, "tag", driver),
        unit=unit or dimension.unit,
        scale=scale,
        offset=_amount(detail, "offset", units.RATIO, 0.0, -1e9, 1e9),
        type=_word(detail, "type", _TYPES[kind], "") if "type" in detail.data and kind != "flag" else "",
    )


def _signals(
    table: Table, roles: Mapping[str, Dimension | Kind], driver: type[drivers.Driver], *, written: bool
) -> dict[str, Signal]:
    table.only(*roles)
    return {role: _signal(table, role, roles[role], driver, written=written) for role in table.data if role in roles}


def _axis(table: Table, inherited: Policy, catalog: Catalog, driver: type[drivers.Driver]) -> AxisConfig | None:
    before = len(table.problems)
    table.only("name", "code", "read", "write", "alarm", "peak_hold", "drift", "standstill", *FIELDS)
    read = _signals(table.table("read"), INPUTS, driver, written=False)
    write = _signals(table.table("write"), OUTPUTS, driver, written=True)
    policy = _policy(table.table("alarm"), inherited)
    hold = _peak_hold(table, read, driver) if "peak_hold" in table.data else None
    drift = _amount(table, "drift", units.MASS, 0, 0, 1000) if "drift" in table.data else None
    standstill = _amount(table, "standstill", units.SPEED, 5.0, 0, 100)
    fixed = {}
    for name in filter(FIELDS.__contains__, table.data):
        try:
            fixed[name] = FIELDS[name].parse(table.data[name])
        except DutyError as error:
            table.complain(name, error.problem)
    if text := table.get("code", str, required=True):
        try:
            code = catalog.actuator(text)
        except CodeError as error:
            table.complain("code", str(error))
    elif table.data.get("code") == "":
        table.complain("code", "is empty")
    # What follows would only repeat a mistake above in other words.
    if len(table.problems) > before or not _each_given_once(table, read):
        return None
    axis = AxisConfig(table.get("name", str), code, Duty(**fixed), read, write, policy, hold, drift, standstill)
    _check_use(table, axis)
    return axis


def _each_given_once(table: Table, read: Mapping[str, Signal]) -> bool:
    before = len(table.problems)
    for name in read.keys() & table.data.keys():
        table.complain(name, "is both fixed and read from a tag: keep one")
    given = read.keys() | table.data.keys()
    if "payload" not in given:
        table.complain("payload", 'is missing: give a mass, or a tag as read = { payload = "..." }')
    if len(given & set(SPEEDS)) != 1:
        table.complain("speed", "give exactly one of speed, stroke_time (each fixed or read) and read.velocity")
    return len(table.problems) == before


def _check_use(table: Table, axis: AxisConfig) -> None:
    """Mistakes that show only against the sizing method."""
    series = axis.code.series.name
    try:
        prepared = usual_axis(axis)
        if axis.duty.stroke_time and "acceleration" not in axis.read:
            speed_of(prepared)
    except DutyError as error:
        table.complain(error.field, error.problem)
        return
    rated = "life" in prepared.inputs
    used = {*prepared.calculation.inputs, *SPEEDS, "reset", "attitude", "strokes" if rated else "mount"}
    for name in axis.read:
        if name not in used and (rated or name != "overhang"):
            table.table("read").complain(name, f"plays no part in the method for {series}")
    if "life_used" in axis.write and not axis.counts_life:
        needs = "needs read.velocity, read.speed or read.strokes, to know the distance"
        table.table("write").complain("life_used", needs if rated else f"{series} has no rated life")
    if axis.policy.timing.latch and "reset" not in axis.read:
        table.table("read").complain("reset", "is missing: a latched alarm needs a tag that resets it")
    if axis.peak_hold and not any(axis.peak_hold.moments[0]):
        table.complain("peak_hold", "has nothing to hold: neither payload nor speed is read from a tag")


def _peak_hold(table: Table, read: Mapping[str, Signal], driver: type[drivers.Driver]) -> PeakHold:
    tag, place = _tag(table, "peak_hold", driver), f"{table.place}.peak_hold"
    if re.search(r"\.\d+$", tag):
        table.complain("peak_hold", "must be a structure, not a bit")

    def held(member: str, *roles: str) -> Signal | None:
        live = next((read[role] for role in roles if role in read), None)
        return live and replace(live, tag=f"{tag}.{member}", place=place, type="REAL", held=True)

    return PeakHold(
        tag,
        Signal("sequence", f"{tag}.Sequence", place, "count", held=True),
        Signal("ack", f"{tag}.Ack", place, "count", written=True, held=True),
        tuple((held(f"{peak}Payload", "payload"), held(f"{peak}Speed", *SPEEDS)) for peak in PEAKS),
    )


def _clashes(controllers: tuple[ControllerConfig, ...]) -> list[str]:
    """A tag that is written may have no other use, nor may a word of which one bit is written."""
    uses: dict[tuple[str, str], list[Signal]] = {}
    for controller in controllers:
        spell = drivers.load(controller.protocol).spelling
        for signal in controller.signals():
            uses.setdefault((controller.path, spell(signal.tag)), []).append(signal)
    clashes = []
    for (path, tag), signals in uses.items():
        whole = uses.get((path, tag.rpartition(".")[0]), [])
        sharing = sorted(signals + whole, key=lambda signal: not signal.written)
        if len(sharing) > 1 and sharing[0].written:
            clashes.append(f"{sharing[0].place}: writes {sharing[0].tag}, which {sharing[1].place} uses too")
    return list(dict.fromkeys(clashes))
