"""The reports show which books rest on trusted mode."""

import json
from pathlib import Path
from xml.etree import ElementTree

from tests.support.sample_books import THEOREM, using, write_book


def test_unchecked_books_are_shown_and_can_be_failed(rp_bridge, tmp_path):
    quietly = f"(with-output :off :all {THEOREM})"
    write_book(tmp_path / "trusting.lisp", f"{using('top')} (rpb::set-trusted t) {quietly}")
    write_book(tmp_path / "careful.lisp", f"{using('top')} {THEOREM} (rpb::set-trusted t)")
    write_book(
        tmp_path / "user.lisp",
        '(local (include-book "trusting")) (local (include-book "std/strings/cat" :dir :system))',
    )
    write_book(tmp_path / "far-user.lisp", '(include-book "user")')

    def prove(*options):
        run = rp_bridge("prove", ".", "-j2", "--json", "--junit", "j.xml", *options, cwd=tmp_path)
        books = json.loads(run.stdout)["books"]
        return run, {Path(b["book"]).stem: (b["status"], b["checked"]) for b in books}

    unchecked = ("trusting", "user", "far-user")
    for status in ("proved", "up to date"):
        run, found = prove()
        assert found == {"careful": (status, True)} | dict.fromkeys(unchecked, (status, False))
        assert run.returncode == 0 and f"4 {status}; 3 NOT checked" in run.stderr
        found = ElementTree.parse(tmp_path / "j.xml").findall("testsuite/properties/property")
        marks = {mark.get("name").rpartition("/")[2]: mark.get("value") for mark in found}
        assert marks.pop("checked") == "false"
        assert marks == {"careful.lisp": "true"} | {f"{name}.lisp": "false" for name in unchecked}

    run, found = prove("--require-checked")
    assert found == {"careful": ("up to date", True)} | dict.fromkeys(unchecked, ("failed", False))
    assert run.returncode == 1 and "has a proof in trusted mode" in run.stderr

    write_book(tmp_path / "trusting.lisp", using("top") + THEOREM)
    run, found = prove("--require-checked")
    assert run.returncode == 0 and all(checked for _, checked in found.values())
