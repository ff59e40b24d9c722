"""5V life, torque and drive sizing, against working done here from the catalogue."""

import math

import pytest

import axisfit
from axisfit import Duty, check

Z50, Z65 = "5VS050TBL0500AS1", "5VS065TBL0800AS1"


def test_life_and_torque_with_every_load():
    duty = Duty(20, 1500, acceleration=5, force=50, height=72, side=-30, fy=-100, fz=200, mx=2, my=-3, mz=4)
    result = check(Z65, duty)
    force = 20 * 14.81 + 50  # 346.2 N
    mx, my, mz = 2 + 100 * 0.1, 3 + force * 0.1, 4 + force * 0.03
    load = 300 + 8300 * (mx / 96 + my / 269.4 + mz / 269.4)
    mass = 20 + 2.67 + 5.13 * 0.8
    assert load == pytest.approx(2939.8, abs=0.1)
    assert result.load_factor == pytest.approx(2 * load / 8300)
    expected = {
        "equivalent_load": load,
        "life": (8300 / (2 * load)) ** 3 * 2000,
        "torque": (50 + mass * 14.81) * 0.0573 / 2,
        "torque_lowering": (50 + mass * (5 - 9.81)) * 0.0573 / 2,
        "torque_holding": (50 + mass * 9.81) * 0.0573 / 2,
        "pulley_speed": 1500 / 180 * 60,
        "mass": 8.81 + 5.13 * 0.8,
    }
    assert {name: result.figures[name] for name in expected} == pytest.approx(expected)
    belt = next(each for each in result.checks if each.name == "belt_force")
    assert (belt.value, belt.limit) == pytest.approx((50 + mass * 14.81, 0.5 * (1747 + 1272) / 2))
    assert result.verdict == "pass"


@pytest.mark.parametrize(("speed", "factor"), [(999, 1.5), (1000, 2), (2500, 2), (2501, 3.5)])
def test_the_service_factor_follows_speed_unless_given(speed, factor):
    assert check(Z50, Duty(5, speed, acceleration=1)).figures["service_factor"] == factor
    assert check(Z50, Duty(5, speed, acceleration=1, service_factor=1.2)).figures["service_factor"] == 1.2


@pytest.mark.parametrize(
    ("duty", "verdict", "governing"),
    [
        # At 0.5 m/s the generic belt holds 1037 N; the axis itself moves 3.065 kg.
        (Duty(48, 500, acceleration=0.19, height=-21), "pass", "belt_force"),
        (Duty(50, 500, acceleration=0.19, height=-21), "unverified", "belt_force"),
        (Duty(152, 500, acceleration=0.19, height=-21), "unverified", "belt_force"),
        (Duty(153, 500, acceleration=0.19, height=-21), "fail", "belt_force"),
        (Duty(1, 3001, acceleration=1), "fail", "speed"),
        (Duty(1, 500, acceleration=31), "fail", "acceleration"),
        (Duty(1, 500, acceleration=1, temperature=51), "fail", "temperature"),
        # 1.5 × 1033⅓ N is half of C_ma, which gives 16,000 km.
        (Duty(0, 500, acceleration=1, fz=3100 / 3, life=15900), "pass", "life"),
        (Duty(0, 500, acceleration=1, fz=3100 / 3, life=16100), "fail", "life"),
        (Duty(0, 500, acceleration=1, fz=2200, life=100), "fail", "load_factor"),
    ],
)
def test_verdicts(duty, verdict, governing):
    result = check(Z50, duty)
    assert (result.verdict, result.governing) == (verdict, governing)


def test_an_endless_life_is_null():
    data = check(Z50, Duty(0, 500, acceleration=1)).to_dict()
    assert (data["verdict"], data["figures"]["life"]) == ("pass", None)


def test_a_stroke_time_gives_the_top_speed_not_the_average():
    assert check(Z50, Duty(5, stroke_time=1.25, acceleration=2)).figures["speed"] == 500
    with pytest.raises(axisfit.DutyError, match=r"too short for 500 mm at 2 m/s²: it takes at least 1 s"):
        check(Z50, Duty(5, stroke_time=0.9, acceleration=2))


@pytest.mark.parametrize(
    ("duty", "field"), [(Duty(5, 500), "acceleration"), (Duty(5, 500, acceleration=1, attitude="wall"), "attitude")]
)
def test_it_needs_an_acceleration_and_is_vertical_only(duty, field):
    with pytest.raises(axisfit.DutyError) as raised:
        check(Z50, duty)
    assert raised.value.field == field


MOVE = ("--payload", 7.55, "--speed", "0.5m/s", "--acceleration", 2, "--dwell", 0.2)


def test_the_move_agrees_with_festos_published_result(cli):
    drive = cli("drive", Z50, *MOVE, "--json").json["drive"]
    assert drive["moving_mass"] == pytest.approx(10.615)
    assert (round(drive["peak_force"], 1), round(drive["cycle_time"], 1)) == (125.4, 2.9)
    assert (drive["shape"], drive["flange"], drive["gearbox"]) == ("trapezoid", "FR-5V-50", "GB-060")


def test_motor_figures_against_a_cycle_stepped_through_in_time(cli):
    ran = cli("drive", Z50, *MOVE, "--ratio", "5:1", "--hours", 16, "--json")
    drive, radius = ran.json["drive"], 0.04775 / 2
    up, rest = [2] * 250 + [0] * 750 + [-2] * 250, [0] * 200
    torques = [10.615 * (9.81 + a) * radius / 5 for a in up + rest + up[::-1] + rest]
    assert drive["peak_torque"] == pytest.approx(max(torques))
    assert drive["holding_torque"] == pytest.approx(torques[-1])
    assert drive["rms_torque"] == pytest.approx(math.sqrt(sum(each**2 for each in torques) / len(torques)))
    assert drive["motor_speed"] == pytest.approx(1000)
    assert drive["reflected_inertia"] == pytest.approx(10.615 * radius**2 / 25)
    life = 2000 / (1.5 * 7.55 * 11.81 * 0.021 / 45.3) ** 3
    years = life * 1000 * 2.9 / (3600 * 16 * 365)
    assert (drive["life"], drive["life_cycles"], drive["life_years"]) == pytest.approx((life, life * 1000, years))


def test_a_short_move_is_a_triangle_and_is_judged_at_the_speed_it_reaches(cli):
    data = cli("drive", Z50, "--payload", 5, "--speed", 2000, "--acceleration", 2, "--distance", 80, "--json").json
    assert (data["drive"]["shape"], data["drive"]["top_speed"]) == ("triangle", pytest.approx(400))
    assert data["drive"]["cycle_time"] == pytest.approx(0.8)
    assert data["figures"]["service_factor"] == 1.5


def test_the_table_says_what_is_left_out(cli):
    ran = cli("drive", Z50, *MOVE)
    assert ran.status == 0
    assert all(word in ran.out for word in ("friction", "J_TOT", "RMS", "FR-5V-50"))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((Z50, *MOVE, "--distance", 501), "more than the stroke"),
        ((Z50, *MOVE, "--ratio", 0), "ratio must be more than 0"),
        ((Z50, *MOVE, "--dwell", -1), "dwell cannot be negative"),
        ((Z50, *MOVE, "--acceleration", 0), "acceleration must be more than 0"),
        (("SD12-30", *MOVE), "driven by air"),
    ],
)
def test_an_impossible_move_is_refused(cli, words, message):
    ran = cli("drive", *words)
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err
