"""The α method of the MCSF catalogue, in its kg, J and N·m."""

from functools import reduce
from operator import add

from axisfit.calculation import Calculation
from axisfit.formula import Expr, N
from axisfit.methods import slide
from axisfit.methods.method import Method, curve, figure, given
from axisfit.methods.slide import HEIGHT, OVERHANG, SIDE, V, W


def kinetic_energy(mass: N, impact_speed: N) -> N:
    """E = ½ × W × (V / 1000)² [J]. MCSF selection, step 2.

    mass: W [kg]; impact_speed: V = 1.4 × the stroke's average [mm/s].

    >>> round(kinetic_energy(0.2, 140.0), 3)
    0.002
    """
    return 0.5 * mass * (impact_speed / 1000) ** 2


def static_moment(mass: N, arm: N) -> N:
    """M = W × 9.8 × (Ln + Xn) / 1000 [N·m]. MCSF selection, step 3-2.

    mass: W [kg]; arm: Ln + Xn [mm].

    >>> round(static_moment(0.2, 4 + 9.5), 3)
    0.026
    """
    return mass * 9.8 * arm / 1000


def dynamic_moment(impact_mass: N, arm: N) -> N:
    """Me = ⅓ × We × 9.8 × (Ln + Xn) / 1000 [N·m]. MCSF selection, step 3-3.

    impact_mass: We = δ × W × V [kg]; arm: Ln + Xn [mm].

    >>> round(dynamic_moment(1.12, 3 + 21.0), 3)
    0.088
    """
    return impact_mass / 3 * 9.8 * arm / 1000


def _lay_out(sheet: Calculation) -> None:
    k = figure(f"K_{sheet.arrangement.mount}", "K")
    offsets = {"along": figure("X1") + OVERHANG, "across": figure("X3") + SIDE, "up": figure("X2") + HEIGHT}
    payload = sheet.step("Wa", "allowed payload", k * curve("beta", "β") * figure("Wmax"), "kg", "step 3-1")
    terms = [sheet.step("α1", "payload term", W / payload, "", "step 3-1", "term_payload")]
    allowed = sheet.step("Ma", "allowed moment", k * curve("gamma", "γ") * figure("Mmax"), "N·m", "step 3-2")
    impact = sheet.step("Vc", "impact speed", 1.4 * V, "mm/s", "step 2")
    impact_mass: Expr = sheet.step("We", "impact mass", figure("delta", "δ") * W * impact, "kg", "step 3-3")
    for each in slide.moments(sheet, offsets, "figure 2"):
        title, arm = f"{each.kind} {each.axis}", each.arm
        if each.kind == "static":
            label, source, expr = "M", "step 3-2", static_moment(W, arm)
        else:
            label, source, expr = "Me", "step 3-3", dynamic_moment(impact_mass, arm)
        key = title.replace(" ", "_")
        acting = sheet.step(label + each.axis[0], f"{title} moment", expr, "N·m", source, key)
        terms.append(sheet.step(f"α{len(terms) + 1}", f"{title} term", acting / allowed, "", source, f"term_{key}"))
    total = sheet.step("Σα", "load factor", reduce(add, terms), "", "step 3-4")
    sheet.at_most("load_factor", total, 1, "", "step 3-4", load=True)

    if sheet.arrangement.moving:
        energy = sheet.step("E", "kinetic energy", kinetic_energy(W, impact), "J", "step 2")
        most = sheet.step("Ea", "allowed energy", k * figure("Emax"), "J", "step 2")
        sheet.at_most("energy", energy, most, "J", "table 1", load=True)
    pressure = given("pressure", "P")
    slide.limit_thrust(sheet, pressure, W * 9.8, given("force"), "N")
    slide.limit_ranges(sheet, pressure, "MPa")


METHOD = Method(
    _lay_out,
    slide.average_speed,
    mass=lambda code: code.number("mass") / 1000,
    attitudes=slide.ATTITUDES,
    refuses=slide.GUIDE_LOADS,
    area_unit=1,
)
