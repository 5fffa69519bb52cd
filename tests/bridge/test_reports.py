"""The files and reports of `rp-bridge prove`: always whole, and never in place of the user's."""

import json
import os

import pytest

from tests.support.junit import junit_suite
from tests.support.processes import start_rp_bridge, wait_for
from tests.support.sample_books import FALSE, TRUE, is_paused, pause, statuses, write_book


@pytest.mark.parametrize("name", ["a.lisp", "link.xml", "theirs.xml", "folder"])
def test_junit_replaces_nothing_but_a_report_of_ours(rp_bridge, tmp_path, name):
    files = [write_book(tmp_path / "a.lisp", TRUE), tmp_path / "theirs.xml"]
    files[1].write_text('<?xml version="1.0"?><testsuites><testsuite name="pytest"/></testsuites>')
    (tmp_path / "link.xml").symlink_to("a.lisp")
    (tmp_path / "folder").mkdir()
    before = [path.read_text() for path in files]
    run = rp_bridge("prove", "--junit", name, "a.lisp", "--json", cwd=tmp_path)
    assert run.returncode == 2 and "not a report of rp-bridge" in json.loads(run.stdout)["error"]
    assert [path.read_text() for path in files] == before


def test_a_killed_run_leaves_a_whole_report_that_is_no_pass(rp_bridge, tmp_path):
    report, link = tmp_path / "j.xml", tmp_path / "link.xml"
    report.touch()
    link.symlink_to(report)
    book = write_book(tmp_path / "x.lisp", TRUE)
    assert rp_bridge("prove", book, "--junit", link).returncode == 0
    assert junit_suite(report).get("errors") == "0"
    write_book(book, pause(tmp_path))
    with start_rp_bridge("prove", book, "--junit", link) as run:
        assert wait_for(lambda: is_paused(book), 120)
        run.kill()
    assert "not finished" in junit_suite(report).find("testcase/error").text


def test_each_status_keeps_to_the_schema_and_may_go_to_a_pipe(rp_bridge, tmp_path):
    books = {"true": TRUE, "false": FALSE, "user": '(include-book "false")', "open\x01": "("}
    for name, events in books.items():
        write_book(tmp_path / f"{name}.lisp", events)
    run = rp_bridge("prove", tmp_path, "--junit", "/dev/stderr")
    (tmp_path / "j.xml").write_text(run.stderr[run.stderr.index("<?xml") :])
    cases = junit_suite(tmp_path / "j.xml").iter("testcase")
    kinds = [[part.tag for part in case] for case in cases]
    assert kinds == [["failure"], ["error"], [], ["skipped"]]


@pytest.mark.parametrize(
    ("arguments", "environment", "cause"),
    [
        (["nowhere.lisp"], {}, "nowhere.lisp does not exist"),
        ([], {}, "Missing argument"),
        (["a.lisp", "--jobs", "0"], {}, "--jobs"),
        (["a.lisp", "--timeout", "nan"], {}, "timeout"),
        (["a.lisp"], {"ACL2": "/no/such/acl2"}, "cannot find ACL2"),
    ],
)
def test_bad_input_gives_both_reports(rp_bridge, tmp_path, arguments, environment, cause):
    write_book(tmp_path / "a.lisp", TRUE)
    options = ["--json", "--junit", "j.xml"]
    run = rp_bridge("prove", *arguments, *options, cwd=tmp_path, env=os.environ | environment)
    report = json.loads(run.stdout)
    assert (run.returncode, report["ok"], report["books"]) == (2, False, [])
    assert cause in report["error"]
    assert junit_suite(tmp_path / "j.xml").find("testcase/error").text == report["error"]


def test_a_broken_dependency_is_an_error_and_gives_both_reports(rp_bridge, tmp_path):
    (tmp_path / "graphlib.py").write_text("")  # `python -m` looks in the current folder first.
    book = write_book(tmp_path / "a.lisp", TRUE)
    run = rp_bridge("prove", book, "--json", "--junit", "j.xml", cwd=tmp_path)
    assert run.returncode == 2 and "ImportError" in json.loads(run.stdout)["error"]
    assert "ImportError" in junit_suite(tmp_path / "j.xml").find("testcase/error").text


def test_an_endless_time_limit_is_none(rp_bridge, tmp_path):
    run = rp_bridge("prove", write_book(tmp_path / "x.lisp", TRUE), "--timeout", "inf", "--json")
    assert statuses(run.stdout) == {"x": "proved"}


def test_file_names_in_latin_1(rp_bridge, tmp_path):
    name = os.fsdecode(b"caf\xe9")
    for stem, events in ((name, TRUE), (f"{name}-false", FALSE), (f"{name}-open", "(")):
        write_book(tmp_path / name / f"{stem}.lisp", events)
    run = rp_bridge("prove", name, "--json", "--junit", f"{name}.xml", cwd=tmp_path)
    expected = {"caf\ufffd": "proved", "caf\ufffd-false": "failed", "caf\ufffd-open": "error"}
    assert statuses(run.stdout) == expected
    assert junit_suite(tmp_path / f"{name}.xml").get("tests") == "3"
    run = rp_bridge("prove", f"{name}/{name}", cwd=tmp_path, errors="surrogateescape")
    assert run.returncode == 0 and f"{name}.lisp: up to date" in run.stdout
