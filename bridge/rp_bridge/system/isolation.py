"""Runs work in a child process, so that it can be timed out, and a crash is only an error."""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import TypeVar

from rp_bridge.errors import BridgeError

T = TypeVar("T")

_PR_SET_PDEATHSIG = 1
_M_TOP_PAD, _HEAP_STEP_BYTES = -2, 1 << 25
# Address space, not memory.
_STACK_BYTES = 1 << 30
_MAX_DEPTH = 200_000


def end_with_parent() -> None:
    """For a child to call. Where the system can, it kills the child when its parent ends."""
    getattr(ctypes.CDLL(None), "prctl", lambda *_: None)(_PR_SET_PDEATHSIG, signal.SIGKILL)


def isolated(what: str, work: Callable[[], T], timeout: float | None) -> T:
    """The work's result, or its BridgeError. It runs on a deep stack."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_serve, args=(what, work, sender))
    child.start()
    sender.close()
    try:
        if not receiver.poll(timeout):
            raise BridgeError(f"{what} was not finished after {timeout:g} s")
        result: T = receiver.recv()
    except EOFError:
        child.join()
        raise BridgeError(
            f"{what} ended with status {child.exitcode}: it crashed, or ran out of memory"
        ) from None
    finally:
        child.kill()
        child.join()
        receiver.close()
    if isinstance(result, BridgeError):
        raise result
    return result


def _serve(what: str, work: Callable[[], object], sender: Connection) -> None:
    def answer() -> None:
        try:
            sender.send(work())
        except BridgeError as error:
            sender.send(error)
        except (RecursionError, MemoryError):
            sender.send(BridgeError(f"{what} ran out of memory, or of stack"))
        except Exception as fault:  # Such as pyslang's, on a part that it has no Python type for.
            place = traceback.extract_tb(fault.__traceback__)[-1]
            where = f"{os.path.basename(place.filename)}:{place.lineno}"
            sender.send(BridgeError(f"{what} met a fault of rp-bridge, at {where}: {fault!r}"))

    end_with_parent()
    # Otherwise glibc asks the system for each few pages of a thread's heap.
    getattr(ctypes.CDLL(None), "mallopt", lambda *_: None)(_M_TOP_PAD, _HEAP_STEP_BYTES)
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)
    sys.setrecursionlimit(_MAX_DEPTH)
    threading.stack_size(_STACK_BYTES)
    thread = threading.Thread(target=answer)
    thread.start()
    thread.join()
    os._exit(1)
