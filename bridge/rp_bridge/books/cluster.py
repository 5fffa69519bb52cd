"""Runs jobs on a Dask cluster whose workers share our file system."""

import asyncio
import contextlib
import logging
import time
from typing import Self

from rp_bridge.acl2.host import find_host
from rp_bridge.books.certify import Status, Verdict
from rp_bridge.books.driver import Job
from rp_bridge.errors import BridgeError
from rp_bridge.system.interruption import check_interruption, interrupt_when

try:
    import distributed
except ImportError as error:
    raise BridgeError(
        "--scheduler needs Dask: install rp-bridge with its extra `cluster`"
    ) from error

JOBS_AT_ONCE = 256
CONNECT_SECONDS = 15
WORKERLESS_SECONDS = 120
_CLOSE_SECONDS = 5
# Dask raises many kinds, the worker's own among them.
_DASK_ERRORS = (Exception, asyncio.CancelledError)


class Cluster:
    """Dask gives a lost worker's job to another. A job locks its book, and starts afresh."""

    def __init__(self, address: str) -> None:
        # Dask, Tornado and asyncio each log a traceback for a connection that is lost.
        logging.disable(logging.CRITICAL)
        self._lost: str | None = None
        try:
            self._client = distributed.Client(
                address, timeout=CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise BridgeError(f"cannot reach a Dask scheduler at {address}: {error}") from error

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with contextlib.suppress(*_DASK_ERRORS):  # The scheduler may be gone.
            self._client.close(timeout=_CLOSE_SECONDS)

    def run(self, job: Job) -> Verdict:
        try:
            if self._lost is None:
                return self._await(self._client.submit(_run_on_worker, job, pure=False))
            cause = self._lost
        except _DASK_ERRORS as error:
            if self._client.status != "running":
                self._lost = "The connection to the scheduler was lost."
            cause = self._lost or f"{type(error).__name__}: {error}"
        return Verdict(job.book.path, Status.ERROR, reason=f"The cluster failed. {cause}")

    def _await(self, future: "distributed.Future") -> Verdict:
        seen = time.monotonic()
        while True:
            check_interruption()
            try:
                return future.result(timeout=1)
            except TimeoutError:
                if self._client.status != "running":
                    raise
                if self._has_worker():
                    seen = time.monotonic()
                elif time.monotonic() - seen > WORKERLESS_SECONDS:
                    self._lost = f"The scheduler has shown no worker for {WORKERLESS_SECONDS} s."
                    raise

    def _has_worker(self) -> bool:
        with contextlib.suppress(TimeoutError):  # A scheduler may stop answering, yet live.
            return bool(self._client.nthreads(callback_timeout=CONNECT_SECONDS))
        return False


def _run_on_worker(job: Job) -> Verdict:
    if not (job.book.path.exists() and job.books.exists()):
        raise BridgeError(f"a worker must see both {job.book.path} and {job.books}")
    if find_host().key != job.books.parent.name:
        raise BridgeError("a worker has another build of ACL2: give it the same $ACL2")
    # Dask cannot stop a running task. It only marks it, once its client has gone. A worker that
    # has lost its scheduler closes, and would wait for the task.
    worker = distributed.get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    ending = (distributed.Status.closing, distributed.Status.closed)
    interrupt_when(lambda: task.state == "cancelled" or worker.status in ending)
    try:
        return job.run()
    except KeyboardInterrupt:
        return Verdict(job.book.path, Status.ERROR, reason="The job was cancelled.")
    finally:
        interrupt_when(None)
