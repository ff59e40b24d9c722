import re
import subprocess
import sys
import tomllib

import pytest

import axisfit
from axisfit.files import atomic_output, write_output

EXAMPLE = ("SD12-30", "--payload", "500g", "--speed", 300, "--overhang", "-30mm", "--side", 20, "--height", 30)


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (("check", *EXAMPLE), 0),
        (("check", *EXAMPLE, "--payload", 2), 1),
        (("check", "SD12-25", *EXAMPLE[1:]), 1),
        (("check", "MCSF-8-10", "--payload", 0.1, "--speed", 200), 3),
        (("check", *EXAMPLE, "--payload", "nan"), 2),
        (("check", *EXAMPLE, "--catalog", "absent.toml"), 2),
        (("--catalog", "absent.toml", "check", *EXAMPLE), 2),
        (("check", "SD12-30"), 2),
        (("check",), 2),
        (("catalog",), 2),
        (("chek",), 2),
        ((), 2),
    ],
)
def test_exit_statuses_and_streams(cli, words, status):
    ran = cli(*words)
    assert ran.status == status
    assert bool(ran.out) != bool(ran.err)


def test_the_table_shows_verdict_bars_governing_check_headroom_and_assumptions(cli):
    out = cli("check", *EXAMPLE).out
    assert out.startswith("SD12-30: PASS, governed by energy")
    assert re.search(r"energy +0\.04413 +0\.05394 +J +\[#{16}\.{4}\] +82 % +pass +<- governs", out)
    assert "It could carry up to 0.611 kg" in out
    assert "U (urethane stopper) assumed" in out
    assert re.search(r"energy +0\.45 +0\.55 +kgf·cm", cli("check", *EXAMPLE, "--units", "catalog").out)


def test_json_holds_the_result(cli):
    expected = axisfit.check("SD12-30", axisfit.Duty(0.5, 300, overhang=-30, side=20, height=30)).to_dict()
    assert cli("check", *EXAMPLE, "--json").json == expected
    assert cli("check", "SD12-25", "--json").json["suggestions"] == ["SD12-30", "SD12-20"]


def test_a_mistyped_flag_or_command_gets_a_suggestion(cli):
    assert "did you mean --payload?" in cli("check", "SD12-30", "--paylod", 1).err
    assert "did you mean check?" in cli("chek").err


def test_version(cli):
    assert cli("--version").out == f"axisfit {axisfit.__version__}\n"


@pytest.mark.parametrize("words", [("check", *EXAMPLE), ("--help",)])
def test_neither_check_nor_help_imports_a_plug_in(words):
    script = "import sys; from axisfit.cli import main; assert main(sys.argv[1:]) == 0; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script, *map(str, words)], capture_output=True, check=True)
    loaded = {name.split(".")[0] for name in done.stdout.splitlines()[-1].decode().split()}
    assert {name for name in loaded if name.startswith("axisfit")} == {"axisfit", "axisfit_catalog"}
    assert not loaded & {"cadquery", "OCP", "openpyxl", "pycomm3"}


@pytest.mark.parametrize("encoding", ["ascii", "cp437", "cp936", "cp949", "cp950"])
def test_any_code_page_gets_readable_text(process, encoding):
    ran = process("check", "MCSF-8-10", "--payload", 0.1, "--speed", 200, "--working", encoding=encoding)
    assert (ran.status, ran.err) == (3, "")
    assert "\\" not in ran.out
    assert "MCSF figure 4" in ran.out


def test_a_third_partys_package_adds_a_command(process, tmp_path):
    (tmp_path / "acme_heaviest.py").write_text(
        '''"""Print the most that a code carries."""
import axisfit
from axisfit.plugin import add_duty_flags, catalog_from, duty_from

def configure(parser):
    parser.add_argument("code")
    add_duty_flags(parser)

def run(args):
    print(axisfit.max_payload(args.code, duty_from(args), catalog=catalog_from(args)))
    return 0
''',
        encoding="utf-8",
    )
    metadata = tmp_path / "acme-1.0.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: acme\nVersion: 1.0\n", encoding="utf-8")
    entries = "[axisfit.commands]\nheaviest = acme_heaviest\nbroken = acme_absent\n"
    (metadata / "entry_points.txt").write_text(entries, encoding="utf-8")
    env = {"PYTHONPATH": str(tmp_path)}
    assert float(process("heaviest", *EXAMPLE, env=env).out) == pytest.approx(0.55 / 0.9)
    assert re.search(r"heaviest +Print the most that a code carries", process("--help", env=env).out)
    broken = process("broken", env=env)
    assert (broken.status, broken.err.count("\n")) == (2, 1)
    assert "'broken' (acme_absent) cannot be loaded" in broken.err


def test_list_and_show(cli):
    listing = cli("catalog", "list").out
    assert all(code in listing for code in ("ST06S-05", "PSW12-50", "MCSF-20-100", "strokes 50 to 1500", "YZ-80-5V65"))
    assert cli("catalog", "list", "sd", "--json").json["accessories"] == ["PRO-A2", "PRO-B2"]
    shown = cli("catalog", "show", "sd12-30").out
    assert re.search(r"Allowed moments \(SD table 3\)\n +Mp +17\.14 kgf·cm", shown)
    assert "0.1375 (cautious) to 0.55 (generous)" in shown
    assert "doubtful" in cli("catalog", "show", "YZ-80-5V65").out
    assert cli("catalog", "show", "5VS080TBL0100AS1", "--json").json["figures"]["G1"]["value"] == 12


def test_the_gaps_form_filled_in_closes_the_range(cli, tmp_path):
    form, duty = tmp_path / "mine.toml", ("MCSF-8-10", "--payload", 0.1, "--speed", 200)
    assert cli("catalog", "gaps", "MCSF-8-10-X11", "-o", form).status == 0
    text = form.read_text(encoding="utf-8")
    assert "Where: MCSF figure 4" in text
    assert tomllib.loads(text) == {"format": 1, "figures": {"MCSF-8-10": {}}, "dimensions": {"MCSF-8-10": {}}}
    assert cli("check", *duty, "--catalog", form).status == 3

    form.write_text(text.replace("# beta = ?", "beta = 1").replace("# gamma = ?", "gamma = 0.9"), encoding="utf-8")
    assert "Figures: 2" in cli("catalog", "validate", form).out
    ran = cli("check", *duty, "--catalog", form)
    assert ran.status == 0
    assert "user's figure: gamma = 0.9, from mine.toml" in ran.out
    assert "exists already" in cli("catalog", "gaps", "MCSF-8-10", "-o", form).err
    assert "beta = 1" in form.read_text(encoding="utf-8")


def test_validate_has_dimension_names_checked_by_the_generator(cli, tmp_path):
    (tmp_path / "mine.toml").write_text("format = 1\n[dimensions.SD12]\nno_such = 3", encoding="utf-8")
    ran = cli("catalog", "validate", tmp_path / "mine.toml")
    assert ran.status == 2
    assert "no_such" in ran.err


def test_a_failed_write_leaves_the_old_file_and_no_scrap(tmp_path):
    path = tmp_path / "new folder" / "out.txt"
    write_output(path, "old")
    with pytest.raises(axisfit.AxisfitError, match="No space"), atomic_output(path) as scratch:
        scratch.write_bytes(b"half")
        raise OSError(28, "No space left on device")
    with pytest.raises(axisfit.AxisfitError, match="is an input"):
        write_output(path, "new", inputs=[path])
    assert [each.read_text(encoding="utf-8") for each in path.parent.iterdir()] == ["old"]
