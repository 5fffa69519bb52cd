"""`rp-bridge prove --scheduler`, on a real Dask scheduler and two workers on loopback."""

import contextlib
import json
import signal
import subprocess
import sys

import pytest

from tests.support.processes import descendants, ends_soon, start_rp_bridge, wait_for
from tests.support.sample_books import FALSE, THEOREM, is_paused, pause, statuses, using, write_book


@contextlib.contextmanager
def running_cluster(folder, size):
    contact, started = folder / "scheduler.json", []

    def start(module, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.{module}", *arguments]
        command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command += ["--scheduler-file", contact]
        started.append(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))
        return started[-1]

    try:
        scheduler = start("dask_scheduler", "--port", "0")
        workers = [start("dask_worker", "--no-nanny", "--nthreads", "1") for _ in range(size)]
        assert wait_for(lambda: contact.exists() and contact.read_text().endswith("}"))
        yield json.loads(contact.read_text())["address"], workers, scheduler
    finally:
        for process in started:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with running_cluster(tmp_path_factory.mktemp("cluster"), 2) as (address, workers, _):
        yield address, workers


def start_proving(path, address):
    return start_rp_bridge("prove", path, "--json", "--scheduler", address)


def test_interrupted_client_ends_its_jobs(cluster, tmp_path):
    address, workers = cluster
    book = write_book(tmp_path / "slow.lisp", pause(tmp_path))
    with start_proving(book, address) as client:
        assert wait_for(lambda: is_paused(book), 120)
        children = [pid for worker in workers for pid in descendants(worker.pid)]
        client.send_signal(signal.SIGINT)
    assert client.returncode == 130
    assert children and ends_soon(*children)


def test_run_survives_a_killed_worker(cluster, tmp_path):
    address, workers = cluster
    slow = write_book(tmp_path / "slow.lisp", using("replay") + THEOREM + pause(tmp_path))
    write_book(tmp_path / "user.lisp", '(include-book "slow")')
    write_book(tmp_path / "wrong.lisp", '(include-book "slow")' + FALSE)
    with start_proving(tmp_path, address) as client:
        try:
            assert wait_for(lambda: is_paused(slow), 120)
            (busy,) = [worker for worker in workers if descendants(worker.pid)]
            children = descendants(busy.pid)
            busy.kill()
            assert ends_soon(*children)
        finally:
            (tmp_path / "hold").unlink()
        report, _ = client.communicate(timeout=300)
    assert statuses(report) == {"slow": "proved", "user": "proved", "wrong": "failed"}
    assert len(list(slow.with_suffix(".rpb").iterdir())) == 1


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
def test_a_scheduler_that_dies_is_an_error_and_leaves_no_acl2(tmp_path, ending):
    slow = write_book(tmp_path / "slow.lisp", pause(tmp_path))
    write_book(tmp_path / "waiting.lisp", pause(tmp_path))
    with running_cluster(tmp_path, 1) as (address, (worker,), scheduler):
        with start_proving(tmp_path, address) as client:
            try:
                assert wait_for(lambda: any(map(is_paused, tmp_path.glob("*.lisp"))), 120)
                children = descendants(worker.pid)
                scheduler.send_signal(ending)
                report, messages = client.communicate(timeout=60)
            finally:
                client.kill()
        assert "Traceback" not in messages, messages
        assert (client.returncode, statuses(report)) == (2, {"slow": "error", "waiting": "error"})
        assert "scheduler" in json.loads(report)["books"][0]["reason"]
        assert children and ends_soon(*children)
    assert not slow.with_suffix(".cert").exists()
