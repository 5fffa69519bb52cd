"""Watches the processes that a test started."""

import subprocess
import sys
import time


def _living():
    """Each process's parent and command line. Zombies have ended."""
    table = subprocess.check_output(["ps", "-Aww", "-o", "pid=,ppid=,stat=,args="], text=True)
    rows = [line.split(None, 3) for line in table.splitlines()]
    return {int(row[0]): (int(row[1]), row[-1]) for row in rows if not row[2].startswith("Z")}


def descendants(pid):
    """The command line of each descendant, by process id."""
    living, found, parents = _living(), {}, {pid}
    while parents:
        children = {child: row[1] for child, row in living.items() if row[0] in parents}
        found |= children
        parents = set(children)
    return found


def resident_megabytes(pid):
    """Of a process and its descendants together."""
    pids = ",".join(map(str, [pid, *descendants(pid)]))
    sizes = subprocess.run(["ps", "-o", "rss=", "-p", pids], stdout=subprocess.PIPE).stdout
    return sum(map(int, sizes.split())) / 1024


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()) and time.monotonic() < deadline:
        time.sleep(0.05)
    return value


def ends_soon(*pids):
    return wait_for(lambda: not _living().keys() & pids, seconds=15)


def start_rp_bridge(*arguments, **options):
    """Starts the command line, with pipes for all that it prints."""
    command = [sys.executable, "-m", "rp_bridge", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, **pipes, **options)
