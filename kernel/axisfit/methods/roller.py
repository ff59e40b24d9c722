"""The θ method of the ST, SD and PSW catalogues, in their kgf and cm."""

from functools import partial, reduce
from operator import add

from axisfit.calculation import Calculation
from axisfit.formula import Expr, N, if_above
from axisfit.methods import slide
from axisfit.methods.method import Method, figure, given
from axisfit.methods.slide import HEIGHT, OVERHANG, SIDE, V, W
from axisfit.units import KGF

_SOURCE = "selection method"
_ALLOWED = {"pitch": "Mp", "yaw": "My", "roll": "Mr"}


def kinetic_energy(k1: N, weight: N, speed: N) -> N:
    """E = K1 × ½ × W / 980 × (1.4 V / 10)² [kgf·cm]. SD selection method, kinetic energy.

    k1: mounting coefficient [-]; weight: W [kgf]; speed: V, the stroke's average [mm/s].

    >>> round(kinetic_energy(1.0, 0.5, 300.0), 2)
    0.45
    """
    return k1 * 0.5 * weight / 980 * (1.4 * speed / 10) ** 2


def moment(weight: N, arm: N) -> N:
    """M = W × (offset + L) / 10 [kgf·cm]. SD selection method, and figure 1.

    weight: W, times K2 × K3 for a dynamic moment [kgf]; arm: from the moment centre [mm].

    >>> round(moment(0.5, 5.8 + 30), 2)
    1.79
    """
    return weight * arm / 10


def _lay_out(sheet: Calculation, *, compact: bool) -> None:
    """ST (`compact`) has no shock coefficient, and measures its arm along the travel without the stroke."""
    arrangement = sheet.arrangement
    k1 = figure(f"K1_{arrangement.mount}", "K1")
    k2 = sheet.step("K2", "speed coefficient", if_above(V, figure("speed_step"), figure("K2_fast"), 1), "", _SOURCE)
    offsets: dict[str, Expr] = {"across": figure("C") + SIDE, "up": figure("B") + HEIGHT}
    if not compact:
        offsets["along"] = figure("A") + figure("stroke") + OVERHANG
    elif "overhang" in arrangement.given:
        offsets["along"] = figure("A") + OVERHANG
    elif arrangement.attitude != "vertical":
        sheet.notes.append("overhang not given: as in the catalogue's method, no moment along the travel is counted")

    terms = []
    if arrangement.attitude != "vertical":
        terms.append(sheet.step("θ1", "payload term", k1 * k2 * W / figure("Wa"), "", _SOURCE, "term_payload"))
    shock = k2 * W if compact else k2 * figure("K3") * W
    for each in slide.moments(sheet, offsets, "figure 1"):
        name, title = _ALLOWED[each.axis], f"{each.kind} {each.axis}"
        weight: Expr = shock if each.kind == "dynamic" else W
        arm: Expr = each.arm
        key = title.replace(" ", "_")
        acting = sheet.step(f"{name}_{each.kind}", f"{title} moment", moment(weight, arm), "kgf·cm", _SOURCE, key)
        ratio = acting / figure(name, f"{name}a")
        terms.append(sheet.step(f"θ{len(terms) + 1}", f"{title} term", ratio, "", _SOURCE, f"term_{key}"))
    total = sheet.step("θt", "load factor", reduce(add, terms), "", _SOURCE)
    sheet.at_most("load_factor", total, 1, "", _SOURCE, load=True)

    if arrangement.moving:
        energy = sheet.step("E", "kinetic energy", kinetic_energy(k1, W, V), "kgf·cm", _SOURCE)
        sheet.at_most("energy", energy, figure("Ea"), "kgf·cm", "table 2", load=True, strict=True)
    pressure = sheet.step("P", "pressure", given("pressure") * 100 / KGF, "kgf/cm²", "specifications")
    slide.limit_thrust(sheet, pressure, W, given("force") / KGF, "kgf")
    slide.limit_ranges(sheet, pressure, "kgf/cm²")


def _method(*, compact: bool) -> Method:
    return Method(
        partial(_lay_out, compact=compact),
        slide.average_speed,
        mass=lambda code: code.number("mass"),
        attitudes=slide.ATTITUDES,
        refuses=slide.GUIDE_LOADS,
        area_unit=100,
    )


COMPACT = _method(compact=True)
TABLE = _method(compact=False)
