"""Each fault leaves no process and no partial certificate, and the next run succeeds."""

import os
import signal
import subprocess
import sys

import pytest

from rp_bridge.books.cache import certified_books
from tests.support.processes import descendants, ends_soon, wait_for
from tests.support.sample_books import THEOREM, TRUE, is_paused, pause, statuses, using, write_book

# Its meta function holds the engine in mid-proof for as long as the file `hold` exists.
STALLING_META = """
import pathlib, time

def stall(term, prover):
    here = pathlib.Path(__file__).parent
    prover.say("stalling")
    (here / "stalled").touch()
    while (here / "hold").exists():
        time.sleep(0.05)
"""
STALLING_EVENTS = """
(defstub slow (x) t)
(rpb::add-python-meta stall :triggers (slow) :function "stall")
(rpb::defthmrp later (equal (slow (double a)) (slow (* 2 a))))
"""


def command(book):
    meta = book.with_name("stall.py")
    meta.write_text(STALLING_META)
    return [sys.executable, "-m", "rp_bridge", "prove", book, "--json", "--python", meta]


def engine_of(processes):
    (pid,) = [pid for pid, line in processes.items() if line.count("-m rp_bridge.service") == 1]
    return pid


def acl2_of(processes):
    return next(iter(processes))


@pytest.fixture(scope="module")
def proved(tmp_path_factory):
    """A book that has been proved, and its stored certificates."""
    folder = tmp_path_factory.mktemp("faults")
    book = write_book(folder / "x.lisp", using("replay") + THEOREM + STALLING_EVENTS)
    subprocess.run(command(book), check=True, timeout=1800)
    return book, stored(book)


def stored(book):
    return {path.name: path.read_bytes() for path in book.with_suffix(".rpb").iterdir()}


@pytest.mark.parametrize(
    ("victim", "number", "status", "words"),
    [
        (acl2_of, signal.SIGKILL, 1, "signal 9"),
        (engine_of, signal.SIGKILL, 1, "engine stopped"),
        (None, signal.SIGINT, 130, "interrupted"),
        (None, signal.SIGKILL, -9, ""),
    ],
)
def test_fault_in_mid_proof(proved, victim, number, status, words):
    book, certificates = proved
    hold, stalled = book.with_name("hold"), book.with_name("stalled")
    hold.touch()
    stalled.unlink(missing_ok=True)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*command(book), "--force"], **pipes) as driver:
        try:
            assert wait_for(stalled.exists, 120)
            children = descendants(driver.pid)
            os.kill(victim(children) if victim else driver.pid, number)
            report, messages = driver.communicate(timeout=60)
            assert ends_soon(*children)
        finally:
            hold.unlink()
    assert driver.returncode == status
    assert words in " ".join(messages.split())
    assert victim is None or "failed in LATER" in messages
    assert "Traceback" not in messages
    assert '"proved"' not in report
    assert not book.with_suffix(".cert").exists()
    assert stored(book) == certificates

    again = subprocess.run(command(book), timeout=120, **pipes)
    assert statuses(again.stdout) == {"x": "proved"}
    assert "x.lisp: stalling" in again.stderr
    assert stored(book) == certificates
    assert not list(book.parent.glob(".*"))


def test_two_runs_on_one_book_take_turns(tmp_path):
    book = write_book(tmp_path / "x.lisp", pause(tmp_path))
    runs = [subprocess.Popen(command(book), stdout=subprocess.PIPE) for _ in range(2)]
    assert wait_for(lambda: is_paused(book), 120)
    (tmp_path / "hold").unlink()
    outcomes = {statuses(run.communicate(timeout=120)[0])["x"] for run in runs}
    assert outcomes == {"proved", "up to date"}
    assert book.with_suffix(".cert").exists()


@pytest.mark.parametrize(
    ("place", "kilobytes"), [("book", 4), ("book", 200), ("TMPDIR", 8), ("RP_BRIDGE_CACHE", 1200)]
)
def test_a_disk_that_is_nearly_full(tmp_path, place, kilobytes):
    write_book(tmp_path / "x.lisp", using("replay") + THEOREM if place == "book" else TRUE)
    move = "cp x.lisp small; cd small" if place == "book" else f'export {place}="$PWD/small"'
    script = f"""
        small=$PWD/small; {move}
        "$0" -m rp_bridge prove x.lisp 2>&1; echo "status $?"; ls -A
        echo ====; mount -o remount,size=50m "$small"; "$0" -m rp_bridge prove x.lisp
    """
    full, after = on_small_disk(tmp_path, kilobytes, script).split("====")
    assert "status 2" in full and "No space left" in full
    assert set(full.split("status")[-1].split()[1:]) <= {"x.lisp", "x.cert.out", "small"}
    assert "1 proved" in after


def test_a_disk_that_fills_during_the_proof(tmp_path):
    write_book(tmp_path / "x.lisp", pause(tmp_path) + using("replay") + THEOREM)
    script = """
        cp x.lisp hold small; cd small
        "$0" -m rp_bridge prove x.lisp &
        until grep -qsx paused x.cert.out || ! kill -0 $!; do sleep 0.1; done
        head -c 100000 /dev/zero >spare; cat /dev/zero >filler; rm spare hold
        wait $!; echo "status $?"; ls
    """
    printed = on_small_disk(tmp_path, 4000, script)
    assert "status 2" in printed and "No space left" in printed and "x.cert\n" not in printed


def on_small_disk(folder, kilobytes, script):
    """What a script prints, for which alone the folder has a small disk at `small`."""
    private_mounts = ["unshare", "--map-root-user", "--mount"]
    if sys.platform != "linux" or subprocess.run([*private_mounts, "true"]).returncode:
        pytest.skip("a small file system needs Linux's mount namespaces")
    certified_books("replay")
    (folder / "small").mkdir()
    script = f"mount -t tmpfs -o size={kilobytes}k small small || exit\n{script}"
    command = [*private_mounts, "sh", "-c", script, sys.executable]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
    assert "Traceback" not in run.stdout + run.stderr
    return run.stdout


def test_a_report_that_cannot_be_printed_is_an_error(tmp_path):
    book = write_book(tmp_path / "x.lisp", TRUE)
    with open("/dev/full", "w") as full:
        run = subprocess.run(command(book), stdout=full, stderr=subprocess.PIPE, timeout=120)
    assert run.returncode == 2 and b"No space left" in run.stderr
