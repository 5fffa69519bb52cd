"""The manual's examples run, and its links lead somewhere.

A block after `<!-- file NAME -->` is saved under that name, and `<!-- in FOLDER -->` brings that
folder's files. In a `console` block each command must succeed, or end as
`<!-- fails -->` or `<!-- refused -->` says, and print the lines below it.
"""

import re
import shlex
import shutil

import pytest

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
        "docs/large-jobs.md",
        "docs/meta-functions.md",
        "docs/command-line.md",
        "docs/multipliers.md",
        "docs/units.md",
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


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_resolve(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
