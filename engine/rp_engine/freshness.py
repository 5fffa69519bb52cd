"""Refuses a compiled engine whose sources have changed, since it would hide the change."""

from pathlib import Path
from zlib import crc32


def checksums(package: Path) -> dict[str, int]:
    """Of the files that are compiled. Their dates would not do: installing changes those."""
    headers = sorted(package.rglob("*.pxd"))
    return {
        path.relative_to(package).as_posix(): crc32(path.read_bytes())
        for header in headers
        for path in (header, header.with_suffix(".py"))
        if path.exists()
    }


def require_fresh(built_from: dict[str, int]) -> None:
    """The extension calls this before it does anything else."""
    if changed := set(checksums(Path(__file__).parent).items()) ^ set(built_from.items()):
        names = ", ".join(sorted({name for name, _ in changed}))
        raise ImportError(
            f"The compiled engine is stale: it was built before a change to {names}. "
            "Run `make tools`, or install rp-bridge again."
        )
