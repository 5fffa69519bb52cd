"""The share of community books' own theorems that we prove, in the theory that ACL2 had there."""

import re

from tests.benchmarks.tools import OURS, Tool
from tests.support.paths import CASES

BOOKS = [
    "kestrel/bv/bvplus",
    "kestrel/bv/bvxor",
    "kestrel/lists-light/subrange",
    "kestrel/bv/bvcat",
    "kestrel/bv/bvchop",
    "kestrel/bv/slice",
    "kestrel/bv/logext",
    "kestrel/lists-light/take",
    "kestrel/arithmetic-light/floor",
    "kestrel/arithmetic-light/mod",
    "std/lists/sets",
    "misc/records",
]
SECONDS_FOR_A_BOOK = 600


def try_book(book: str) -> dict[str, object]:
    folder, name = book.rsplit("/", 1)
    lines: list[str] = []
    with Tool(OURS, SECONDS_FOR_A_BOOK) as tool:
        tool.include()
        tool.define((CASES / "library-theorems.lsp").read_text())
        tool.session.require("(set-inhibit-output-lst (remove 'comment *valid-output-names*))")
        tool.session.on_line = lines.append
        result = tool.session.submit(
            f'(try-book-theorems "{folder}/" "{name}")', timeout=tool.limit
        )
    asked, proved = (re.findall(rf"@@ {who}\s+(\S+)", "\n".join(lines)) for who in ("acl2", "ours"))
    ending = f"{result.seconds:.0f} s" if result.ok else "not finished"
    print(f"  {book:36}{len(proved):4} of {len(asked):3}   {ending}", flush=True)
    missed = [name for name in asked if name not in proved]
    return {"theorems": len(asked), "proved": len(proved), "missed": missed, "finished": result.ok}


def measure_libraries() -> dict[str, object]:
    print("\nWhat we prove of the theorems that ACL2 proves without induction")
    return {book: try_book(book) for book in BOOKS}
