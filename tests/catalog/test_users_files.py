"""A user's catalogue file: it closes ranges, adds series, and has each mistake named."""

import copy
import re
import tomllib
from pathlib import Path

import pytest
import tomlkit
from hypothesis import given, settings
from hypothesis import strategies as st

import axisfit
from axisfit import Duty

XY = Path(__file__).parents[1] / "examples" / "xy.toml"


@pytest.fixture
def load(tmp_path):
    def write(text, encoding="utf-8", head="format = 1\n"):
        path = tmp_path / "我的.toml"
        path.write_bytes((head + text).encode(encoding))
        return axisfit.load_catalog(path)

    return write


def test_a_supplied_figure_closes_its_range_either_way(load):
    # E = 0.5 × 0.45 / 980 × 28² = 0.18 kgf·cm: between a quarter of 0.55 and all of it.
    duty = Duty(0.45, 200, overhang=-63, side=-16.5)
    assert axisfit.check("SD12-30-ME", duty).verdict == "unverified"
    for allowed, verdict in ((0.2, "pass"), (0.15, "fail")):
        result = axisfit.check("SD12-30-ME", duty, catalog=load(f"[figures.SD12]\nEa_metal = {allowed}"))
        assert result.verdict == verdict
        assert f"user's figure: Ea_metal = {allowed} kgf·cm, from 我的.toml" in result.assumptions
    assert axisfit.check("SD12-30-ME", duty).verdict == "unverified"


def test_a_figure_reaches_only_its_own_scope_and_the_narrowest_wins(load):
    catalog = load('[figures."sd12-30"]\nWa = 2\n[figures.SD12]\nWa = 1.5')
    assert [catalog.parse(code).number("Wa") for code in ("SD12-30-ME", "SD12-20", "SD08-20")] == [2, 1.5, 0.4]


def test_a_range_built_on_a_users_figure_follows_it_and_says_so(load):
    result = axisfit.check("SD12-30-ME", Duty(0.1, 100), catalog=load("[figures.SD12]\nEa = 0.8"))
    assert next(check.limit for check in result.checks if check.name == "energy") == pytest.approx(0.2 * 0.0980665)
    assert any(line.startswith("user's figure: Ea = 0.8") for line in result.assumptions)


def test_a_curve_is_read_between_its_points(load):
    catalog = load("[figures.MCSF]\nbeta = [[100, 1], [500, 0.6]]\ngamma = 1")
    result = axisfit.check("MCSF-20-100", Duty(0.9, 300), catalog=catalog)
    assert result.figures["term_payload"] == pytest.approx(0.9 / (0.8 * 3.6))


def test_the_rotating_inertia_joins_the_torque(load):
    duty = Duty(10, 500, acceleration=5)
    without = axisfit.check("5VS050TBL0200AS1", duty)
    supplied = axisfit.check("5VS050TBL0200AS1", duty, catalog=load("[figures.5VS050]\nJ_TOT = 0.0002"))
    assert supplied.figures["torque"] - without.figures["torque"] == pytest.approx(0.0002 * 2 * 5 / 0.04775)
    assert "torque is given without it" in " ".join(without.assumptions)
    assert "torque is given without it" not in " ".join(supplied.assumptions)


def test_a_new_series_is_data_alone():
    catalog = axisfit.load_catalog(XY)
    result = axisfit.check("xy16-25-m", Duty(0.2, 200), catalog=catalog)
    assert result.code == "XY16-025-M"
    assert result.load_factor == pytest.approx(0.2 / 2 + 0.2 * 5 / 20 + 0.2 * 2 / 50 + 0.8 * 1 / 20 + 0.8 * 2 / 20)
    assert any("whole XY series comes from a user's" in line for line in result.assumptions)
    assert axisfit.select(55, Duty(1, 200), catalog=catalog).best.result.code == "XY16-060-R"
    assert catalog.parse("XY16-060").takes(catalog.parse("kit-xy-16"))
    with pytest.raises(axisfit.CodeError, match="XY16 comes in strokes 25 and 60"):
        catalog.parse("XY16-030")


def test_the_environment_names_the_file(monkeypatch):
    monkeypatch.setenv("AXISFIT_CATALOG", str(XY))
    assert axisfit.check("XY16-025", Duty(0.2, 200)).verdict == "pass"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_open_as_notepad_saves_them(load, encoding):
    assert load("# 目录\r\n[figures.SD12]\r\nWa = 1.5\r\n", encoding).parse("SD12-30").number("Wa") == 1.5


def test_a_legacy_code_page_is_refused_by_line(load):
    with pytest.raises(axisfit.CatalogError, match="line 2 is not UTF-8"):
        load("# 气缸样本\n", "gbk")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[figures.SD12]\nEa_metl = 1", "figures.SD12.Ea_metl: SD12 has no figure of this name; did you mean Ea_metal"),
        ("[figures.SD13]\nWa = 1", "figures.SD13: must name a series, size, model or accessory"),
        ("[figures.SD12-30-ME]\nWa = 1", "name the model without its options: SD12-30"),
        ('[figures.SD12]\nWa = "1 kg"', "figures.SD12.Wa: must be a number"),
        ("[figures.SD12]\nWa = nan", "figures.SD12.Wa: must be a number"),
        ("[figures.SD12]\nWa = inf", "figures.SD12.Wa: must be at most"),
        ("[figures.SD12]\nEa_metal = 0", "figures.SD12.Ea_metal: must be more than 0"),
        ("[figures.SD]\nthrust_share = 50", "must be at most 1"),
        ("[figures.SD]\nWa = [[0, 2], [500, 1]]", "must be one number, not a curve"),
        ("[figures.MCSF]\nbeta = [[0, 0.5], [500, 1]]", "the speeds must rise and the values must not"),
        ("[figures.MCSF]\nbeta = [[0, 1], [300, 0.8]]", "must reach the top speed, 500 mm/s"),
        ("[figures.5VS050TBL0700AS1]\nbelt_force = [[0, 900], [3, 700]]", "must reach the top speed, 3000 mm/s"),
        ("[figures.ST]\nspeed_max = 0.5", "figures.ST: speed_min (50) is above speed_max (0.5)"),
        ('[dimensions.SD12]\nbody_width = "wide"', "dimensions.SD12.body_width: must be a number"),
        ("[figure.SD12]\nWa = 1", "figure: unknown key; did you mean figures"),
        ("[series.SD]\ntitle = 'Mine'", "series.SD: exists already"),
        ("[figures.SD12]\nWa = 1,5", "line 3"),
    ],
)
def test_a_mistake_names_its_file_and_place(load, text, message):
    with pytest.raises(axisfit.CatalogError, match=re.escape(message)) as raised:
        load(text)
    assert len(raised.value.problems) == 1
    assert "我的.toml: " in raised.value.problems[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"roller-table"', '"magic"', "series.XY.method: the methods are"),
        ("XY16-060 = { Mp = 30,", "XY16-060 = {", "XY16-060 lacks Mp [kgf·cm]"),
        ("XY16-060 = {", "XY16-061 = {", "tables[1].rows.XY16-061: is not this series, a size or a listed model"),
        ('unit = "kgf*cm"', 'unit = "Nm"', "rows.XY16.Ea: the method takes it in 'kgf·cm'"),
        ('source = "XY table 1"', "", "tables[1].source: is missing"),
        ("-{stopper}", "", "series.XY.code: must hold each of"),
        ('"XY{size}', '"SD{size}', "is not this series"),
        ('K3 = "K3_metal"', 'K3 = "K4"', "choices.M.use: XY16 has no figure K4"),
        ('K3 = "K3_metal"', 'k3 = "K3_metal"', "choices.M.use: XY16 has no figure k3"),
        ("cautious = 0.5\ngenerous = 1", "cautious = 1\ngenerous = 0.5", "lets more pass than generous"),
        ("[25, 60]", "[25, -1]", "sizes.16.strokes: must be whole millimetres"),
        ("format = 1", "format = 2", "format 2 needs a newer axisfit"),
        ("format = 1", "", "must start with the line: format = 1"),
    ],
)
def test_a_mistake_in_a_series_names_its_place(load, old, new, message):
    with pytest.raises(axisfit.CatalogError, match=re.escape(message)):
        load(XY.read_text(encoding="utf-8").replace(old, new), head="")


def test_all_mistakes_are_reported_at_once(load):
    with pytest.raises(axisfit.CatalogError) as raised:
        load("[figures.SD12]\nWa = -1\nMp = true\n[figures.PSW]\nnothing = 1")
    assert len(raised.value.problems) == 3


def places(node, path=()):
    children = node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ()
    for key, child in children:
        yield (*path, key)
        yield from places(child, (*path, key))


DOCUMENT = tomllib.loads(XY.read_text(encoding="utf-8"))
ODD = [None, "", "x", -1, 0, 1e-300, 1e300, float("inf"), True, [], [[0, 1], [900, 1]], {}, {"a": 1}, ["x"], 10**30]


@settings(max_examples=300)
@given(st.sampled_from(list(places(DOCUMENT))), st.sampled_from(ODD))
def test_a_damaged_file_is_refused_or_still_gives_results(tmp_path_factory, place, value):
    document = node = copy.deepcopy(DOCUMENT)
    for key in place[:-1]:
        node = node[key]
    if value is None:
        del node[place[-1]]
    else:
        node[place[-1]] = value
    path = tmp_path_factory.getbasetemp() / "damaged.toml"
    path.write_text(tomlkit.dumps(document), encoding="utf-8")
    try:
        catalog = axisfit.load_catalog(path)
    except axisfit.CatalogError as error:
        assert all(problem.startswith(str(path)) for problem in error.problems)
    else:
        for code in (code for model in catalog.models() if model.series.from_user for code in model.variants()):
            assert axisfit.check(code, Duty(0.2, 200)).to_dict()["verdict"] in ("pass", "unverified", "fail")
