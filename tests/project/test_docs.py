"""The manual's examples run, and its links lead somewhere.

A block after `<!-- file NAME -->` is saved under that name, and `<!-- in FOLDER -->` brings that
folder's files. In a `console` block each command must succeed, or end as
`<!-- fails -->` or `<!-- refused -->` says, and print the lines below it.
"""

import re
import shlex
import shutil

import pytest
import typer

from rp_bridge.cli import app
from tests.support.paths import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^(?:<!-- (.*) -->\n)?```(\w+)\n((?:.*\n)*?)```", re.MULTILINE)


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/tutorial.md",
        "docs/hints.md",
        "docs/failures.md",
        "docs/bit-blasting.md",
        "docs/large-jobs.md",
        "docs/meta-functions.md",
        "docs/command-line.md",
        "docs/hardware-tutorial.md",
        "docs/claims.md",
        "docs/multipliers.md",
        "docs/units.md",
        "docs/division.md",
        "docs/floating-point.md",
        "docs/references.md",
        "docs/verilog.md",
    ],
)
def test_the_examples_run(rp_bridge, tmp_path, page):
    commands = 0
    for note, language, text in BLOCK.findall((ROOT / page).read_text()):
        if note.startswith("file "):
            (tmp_path / note.removeprefix("file ")).write_text(text)
        if note.startswith("in "):
            shutil.copytree(ROOT / note.removeprefix("in "), tmp_path, dirs_exist_ok=True)
        for session in f"\n{text}".split("\n$ rp-bridge ")[1:] if language == "console" else []:
            command, *expected = session.splitlines()
            result = rp_bridge(*shlex.split(command), cwd=tmp_path)
            output = " ".join((result.stdout + result.stderr).split())
            assert result.returncode == {"fails": 1, "refused": 2}.get(note, 0), output
            assert " ".join(" ".join(expected).split()) in output
            commands += 1
    assert commands


def test_one_table_has_every_option_of_mult():
    table = (ROOT / "docs/command-line.md").read_text().partition("## verify")[2]
    table = table.partition("###")[0]
    parameters = typer.main.get_command(app).commands["mult"].params
    options = {name for each in parameters for name in each.opts if name.startswith("-")}
    firsts = "".join(re.findall(r"^\| (.*?) \|", table, re.MULTILINE))
    assert len(options) > 20 and options == set(re.findall(r"`(-[\w-]+)", firsts))


def test_one_table_has_every_environment_variable():
    page = (ROOT / "docs/command-line.md").read_text()
    section = page.partition("## Environment variables")[2].partition("##")[0]
    sources = "".join(path.read_text() for path in (ROOT / "bridge").rglob("*.py"))
    names = set(re.findall(r'environ(?:\.get\(|\[)"(\w+)"', sources))
    assert len(names) > 6 and [name for name in names if f"`{name}`" not in section] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_resolve(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
