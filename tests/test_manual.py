"""The manual is true: its commands run, its output is real, its links lead somewhere, and it names what is public."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path

import pytest

from axisfit.discovery import COMMANDS, registered

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
PACKAGES = [
    "axisfit",
    "axisfit.plugin",
    *(f"axisfit_{name}" for name in ("catalog", "bom", "cad", "plc", "report", "demo", "freecad")),
]
#: Commands that run until they are stopped.
SERVERS = (["plc", "simulate"], ["plc", "run"], ["demo", "--live"])


def blocks(page):
    return re.findall(r"^ *```([\w ]*)\n(.*?)^ *```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@pytest.fixture(scope="module")
def demo_folder(process, tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    assert process("demo", cwd=folder).status == 0
    return folder


def serve(words, folder, stack):
    """Start a command that stays, and wait for its first line."""
    command = [sys.executable, "-u", "-m", "axisfit", *words]
    server = stack.enter_context(
        subprocess.Popen(
            command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
    )
    stack.callback(server.kill)
    first = server.stdout.readline()
    with pytest.raises(subprocess.TimeoutExpired):
        server.wait(1.5)
        pytest.fail(f"{words} stopped: {first + server.stdout.read()}")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```" in page.read_text(encoding="utf-8")], ids=lambda page: page.name
)
def test_the_commands_shown_run(page, demo_folder, process, tmp_path, monkeypatch):
    shutil.copytree(demo_folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    home = {name: str(tmp_path / "home") for name in ("HOME", "USERPROFILE", "APPDATA", "XDG_DATA_HOME")}
    ran = None
    with ExitStack() as stack:
        for kind, text in blocks(page):
            if kind == "toml" and (named := re.match(r"# ([\w-]+\.toml)\n", text)):
                (tmp_path / named[1]).write_text(text, encoding="utf-8")
            elif kind == "text output":
                assert ran.out == text
            elif kind == "pycon":
                example = doctest.DocTestParser().get_doctest(text, {}, page.name, None, 0)
                assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example).failed
            for line in re.findall(r"^ *axisfit (.*)", text.replace("\\\n", ""), re.MULTILINE) if kind == "sh" else ():
                line, _, saved = line.partition(" > ")
                words = shlex.split(line, comments=True)
                if words[:2] in SERVERS:
                    serve(words, tmp_path, stack)
                    continue
                ran = process(*words, cwd=tmp_path, env=home)
                assert ran.status in (0, 1, 3) and "Traceback" not in ran.err, (line, ran.err)
                # The demo's BOM holds a wrong code on purpose.
                assert "is not an order code" not in ran.err or "--bom" in words, line
                if saved:
                    (tmp_path / saved.split()[0]).write_text(ran.out, encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


@pytest.mark.parametrize("command", ["check", "select", "drive", "catalog", *registered(COMMANDS)])
def test_every_command_has_help_with_an_example_and_is_in_the_manual(cli, command):
    helped = cli(command, "--help")
    assert helped.status == 0
    assert f"examples:\n  axisfit {command}" in helped.out
    assert f"axisfit {command}" in MANUAL
    assert re.search(rf"^  {command} +\w", cli("--help").out, re.MULTILINE)


@pytest.mark.parametrize("package", PACKAGES)
def test_every_public_name_is_in_the_manual(package):
    module = import_module(package)
    for name in module.__all__:
        assert getattr(module, name) is not None
        assert re.search(rf"[`.]{name}\b", MANUAL), name
