"""Notices a disk that is nearly full, since GCL does not notice a write that fails."""

import os
from pathlib import Path

from rp_bridge.errors import BridgeError

_LEAST_BYTES = 1 << 20
_LEAST_FILES = 16


def require_room(*folders: str | Path) -> None:
    for folder in folders:
        disk = os.statvfs(folder)
        free = (disk.f_bfree if os.geteuid() == 0 else disk.f_bavail) * disk.f_frsize
        # Some file systems give no figures.
        if disk.f_blocks and free < _LEAST_BYTES:
            lack = f"only {free >> 10} KB free"
        elif disk.f_files and disk.f_favail < _LEAST_FILES:
            lack = f"room for only {disk.f_favail} more files"
        else:
            continue
        raise BridgeError(f"No space left on the disk of {folder}: it is nearly full, with {lack}")
