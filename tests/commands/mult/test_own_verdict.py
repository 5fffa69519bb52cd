"""A run of `rp-bridge mult` gives the verdict on its own claim, and replaces only its own files."""

import json

import pytest

from rp_bridge.books.cache import certified_books
from rp_bridge.books.driver import Job, turn_at
from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.book import MARK, DesignBook
from rp_bridge.hardware.design.claims import ClaimOptions
from tests.support.junit import junit_suite
from tests.support.multiplier_designs import translate
from tests.support.processes import start_rp_bridge

DESIGN = "module m(input [1:0] a, b, output [3:0] p); assign p = a * b; endmodule"


@pytest.fixture
def source(tmp_path):
    (tmp_path / "m.v").write_text(DESIGN)
    return tmp_path / "m.v"


def old_result(folder, module):
    folder.mkdir(exist_ok=True)
    (folder / f"{module}.lisp").write_text(f"; {MARK}\n")
    (folder / f"{module}.cert").write_text("old")


def test_a_true_and_a_false_claim_race_for_one_folder(source, tmp_path):
    certified_books("lib/multiplier/top")
    specs = ["p = a * b + 1", "p = a * b"]
    # Both reach the folder before either may write.
    with turn_at(tmp_path / "m.lisp", None):
        runs = [
            start_rp_bridge("mult", source, "--spec", spec, "--out", tmp_path, "--json")
            for spec in specs
        ]
        assert all(any("waiting for another run" in line for line in run.stderr) for run in runs)
        assert not (tmp_path / "m.lisp").exists()
    claims = [json.loads(run.communicate(timeout=300)[0])["claims"][0] for run in runs]
    assert [run.returncode for run in runs] == [1, 0]
    assert [(c["checked"], c["counterexample"]) for c in claims] == [(False, True), (True, False)]
    is_false = "(+ " in (tmp_path / "m.lisp").read_text()
    assert (tmp_path / "m.cert").exists() != is_false == (tmp_path / "m.vcd").exists()


@pytest.mark.parametrize(
    ("design", "spec", "culprit"),
    [(DESIGN, "p = a * b + 1", "M-IS-CORRECT"), (DESIGN.replace("*", "+"), None, "M-NETLIST")],
)
def test_acl2_sees_that_it_certified_another_claim(source, tmp_path, design, spec, culprit):
    def write(spec):
        found = translate([source], None, ClaimOptions(spec=spec)).translation
        return DesignBook("m", found.plain_netlist(), found.claims[0].right).write(tmp_path)

    true_text = write(None).path.read_bytes()
    source.write_text(design)
    false_book = write(spec)
    job = Job(false_book, certified_books(*false_book.installed), 300)
    # This is called just before ACL2 starts, and stands for a writer that ignores the lock.
    job.head_start = lambda *_: false_book.path.write_bytes(true_text) and None
    with pytest.raises(BridgeError, match=f"is not what .* stated: .*{culprit}"):
        job.run_in_turn(None)
    assert not false_book.certificate.exists()


@pytest.mark.parametrize(
    ("options", "cause", "spared"),
    [
        (["--spec", "p = c"], "an input port", []),
        (["--top", "m", "-f", "nowhere.f"], "nowhere.f", ["other.cert"]),
        (["--top", "misspelt"], "misspelt", []),
        (["--timeout", "nan"], "timeout", []),
        (["--latency", "two", "--top", "m"], "--latency", ["other.cert"]),
        (["--unheard-of"], "--unheard-of", []),
    ],
)
def test_bad_input_is_reported_and_leaves_no_old_certificate(
    rp_bridge, source, tmp_path, options, cause, spared
):
    out = tmp_path / "out"
    for module in ("m", "other", "mine"):
        old_result(out, module)
    (out / "mine.lisp").write_text("The user's own book.")
    done = rp_bridge("mult", source, *options, "--out", out, "--json", "--junit", out / "j.xml")
    report = json.loads(done.stdout)
    assert (done.returncode, report["ok"], report["claims"]) == (2, False, [])
    assert cause in report["error"] and report["error"] in done.stderr
    assert junit_suite(out / "j.xml").find("testcase/error").text == report["error"]
    assert sorted(path.name for path in out.glob("*.cert")) == ["mine.cert", *spared]


def test_junit_does_not_replace_a_source(rp_bridge, source):
    done = rp_bridge("mult", "--junit", source)
    assert done.returncode == 2 and "not a report of rp-bridge" in done.stderr
    assert source.read_text() == DESIGN


@pytest.mark.parametrize("name", ["m.o", "m.port", "m.cert", "m.cert.out", "m.rpb/notes", "m.rpb"])
def test_out_replaces_no_file_of_the_users(rp_bridge, source, tmp_path, name):
    mine = tmp_path / name
    mine.parent.mkdir(exist_ok=True)
    mine.write_text("mine")
    old_result(tmp_path, "other")
    done = rp_bridge("mult", source, "--out", tmp_path)
    assert done.returncode == 2 and f"{name} was not written by rp-bridge" in done.stderr
    assert mine.read_text() == "mine" and (tmp_path / "other.cert").exists()


@pytest.mark.parametrize("seconds", ["inf", "1e300"])
def test_an_endless_time_limit_is_none(rp_bridge, source, seconds):
    done = rp_bridge("mult", source, "--spec", "p = c", "--timeout", seconds)
    assert done.returncode == 2 and "an input port" in done.stderr
