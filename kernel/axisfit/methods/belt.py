"""The life and torque method of the 5V catalogue, in its N, N·m and km."""

import math

from axisfit.calculation import ROUNDING, Calculation
from axisfit.formula import Expr, N, if_above, if_below, share
from axisfit.methods.method import Method, curve, figure, given, limit_temperature
from axisfit.units import DutyError
from axisfit_catalog.codes import OrderCode

G = 9.81


def equivalent_load(forces: N, c_ma: N, moment_ratios: N) -> N:
    """C_eq = |Fy| + |Fz| + C_ma × (|Mx / Mx,ma| + |My / My,ma| + |Mz / Mz,ma|) [N]. 5V, equivalent load.

    forces: |Fy| + |Fz| [N]; c_ma: allowed load [N]; moment_ratios: the sum in the brackets [-].

    >>> equivalent_load(100.0, 3100.0, 4.53 / 45.3)
    410.0
    """
    return forces + c_ma * moment_ratios


def life(reserve: N, rated_life: N) -> N:
    """L_eq = (C_ma / (C_eq × f_w))³ × 2000 [km]. 5V, life in kilometres.

    reserve: C_ma / (C_eq × f_w) [-]; rated_life: the travel that C_ma is rated for [km].

    >>> life(3100 / (775 * 2), 2000.0)
    16000.0
    """
    return reserve**3 * rated_life


def drive_torque(force: N, pulley: N, inertia: N, acceleration: N) -> N:
    """C_TOT = (F_A + F_TT) × D_P / 2 + J_TOT × 2a / D_P [N·m]. 5V, drive torque.

    force: F_A + F_TT [N]; pulley: D_P [mm]; inertia: J_TOT [kg·m²]; acceleration: a [m/s²].

    >>> drive_torque(100.0, 50.0, 0.001, 5.0)
    2.7
    """
    return force * pulley / 2000 + inertia * 2000 * acceleration / pulley


def top_speed(stroke: float, time: float, acceleration: float) -> float:
    """The top speed [mm/s] of the trapezoid that covers `stroke` [mm] in `time` [s]: t = s / v + v / a.

    >>> top_speed(500, 1.25, 2)
    500.0
    """
    a = acceleration * 1000
    spare = (a * time) ** 2 - 4 * a * stroke
    if a == 0 or spare < -ROUNDING * 4 * a * stroke:
        least = f": it takes at least {2 * math.sqrt(stroke / a):.3g} s" if a else ""
        raise DutyError("stroke_time", f"{time:g} s is too short for {stroke:g} mm at {acceleration:g} m/s²{least}")
    return 2 * a * stroke / (a * time + math.sqrt(max(spare, 0)))


def _lay_out(sheet: Calculation) -> None:
    payload, speed, a, outside = (
        given("payload", "m"),
        given("speed", "V"),
        given("acceleration", "a"),
        given("force"),
    )
    fy, c_ma = given("fy"), figure("C_ma")
    source = "equivalent load"
    force = sheet.step("F", "force along the travel", payload * (G + a) + outside, "N", source)
    arm = figure("K") + given("height")
    mx = sheet.step("Mx", "moment about x", abs(given("mx")) + abs(fy * arm) / 1000, "N·m", source, "moment_x")
    my = sheet.step("My", "moment about y", abs(given("my")) + abs(force * arm) / 1000, "N·m", source, "moment_y")
    yawing = abs(given("mz")) + abs(force * given("side")) / 1000
    mz = sheet.step("Mz", "moment about z", yawing, "N·m", source, "moment_z")
    ratios = mx / figure("Mx_ma") + my / figure("My_ma") + mz / figure("Mz_ma")
    combined = equivalent_load(abs(fy) + abs(given("fz")), c_ma, ratios)
    load = sheet.step("C_eq", "equivalent load", combined, "N", source, "equivalent_load")

    source = "life calculation"
    factor: Expr = given("service_factor")
    if "service_factor" not in sheet.arrangement.given:
        factor = if_below(speed, 1000, 1.5, if_above(speed, 2500, 3.5, 2))
        sheet.notes.append(
            "service_factor not given: 1.5 below 1 m/s, 2 up to 2.5 m/s, then 3.5 (usual practice for ball guides)"
        )
    f_w = sheet.step("f_w", "service factor", factor, "", source, "service_factor")
    total = sheet.step("load", "load factor", f_w * load / c_ma, "", source)
    sheet.at_most("load_factor", total, 1, "", "mechanical data", load=True)
    travel = sheet.step("L_eq", "life", life(share(1, total), figure("rated_life")), "km", source, "life")
    sheet.at_least("life", travel, given("life"), "km", source)

    source = "drive torque"
    profile = figure("m_c1") + figure("K_TV") * figure("stroke") / 1000
    moving = sheet.step("m_T", "moving mass of the axis", profile, "kg", source, "moving_mass")
    belt: Expr = sheet.step("F_belt", "belt force", force + moving * (G + a), "N", source)
    sheet.at_most("belt_force", belt, curve("belt_force", "F_belt,max"), "N", "belt force graph", load=True)
    pulley: Expr = figure("D_P")
    inertia: Expr = figure("J_TOT")
    sheet.step("C_up", "torque, lifting", drive_torque(belt, pulley, inertia, a), "N·m", source, "torque")
    lowering = drive_torque(outside + (payload + moving) * (a - G), pulley, inertia, a)
    sheet.step("C_down", "torque, lowering (negative holds back)", lowering, "N·m", source, "torque_lowering")
    holding = (outside + (payload + moving) * G) * pulley / 2000
    sheet.step("C_hold", "torque, holding", holding, "N·m", source, "torque_holding")
    sheet.step("n", "pulley speed", speed * 60 / figure("lead"), "rpm", "mechanical data", "pulley_speed")

    sheet.at_most("speed", speed, figure("V_max") * 1000, "mm/s", "mechanical data", load=True)
    sheet.at_most("acceleration", a, figure("a_max"), "m/s²", "mechanical data", load=False)
    limit_temperature(sheet)


def _mass(code: OrderCode) -> float:
    return code.number("mass_zero") + code.number("K_TV") * code.stroke / 1000


METHOD = Method(_lay_out, top_speed, _mass, attitudes=("vertical",), requires=("acceleration",))
