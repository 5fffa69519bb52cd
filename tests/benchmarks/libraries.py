"""The share of community books' own theorems that we prove, in the theory that ACL2 had there."""

from tests.benchmarks.installations import BASELINE, INSTALLATIONS, OURS
from tests.benchmarks.tools import Tool
from tests.support.library_trials import SECONDS_FOR_A_BOOK, Trials, try_book

DEVELOPED_AGAINST = [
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
    "ihs/logops-lemmas",
    "centaur/bitops/signed-byte-p",
    "kestrel/bv/bvlt",
    "std/lists/nth",
]
# These give the manual its figure. A book whose failures have been studied moves to the list above.
HELD_OUT = [
    "kestrel/bv/getbit",
    "kestrel/bv/sbvlt",
    "kestrel/bv/bvuminus",
    "kestrel/lists-light/nthcdr",
    "kestrel/lists-light/update-nth",
    "kestrel/arithmetic-light/expt",
    "kestrel/arithmetic-light/truncate",
    "ihs/quotient-remainder-lemmas",
]


def _trials(name: str, book: str, only: list[str] | None = None) -> Trials:
    with Tool(name, SECONDS_FOR_A_BOOK) as tool:
        tool.include()
        return try_book(tool.session, book, only)


def measure_book(book: str) -> dict[str, object]:
    asked, proved, finished, seconds = _trials(OURS, book)
    ending = f"{seconds:.0f} s" if finished else "not finished"
    missed = [name for name in asked if name not in proved]
    if missed and BASELINE in INSTALLATIONS:
        lost = _trials(BASELINE, book, missed).proved
        ending += f"; only the baseline proves {', '.join(lost)}" * bool(lost)
    print(f"  {book:44}{len(proved):4} of {len(asked):3}   {ending}", flush=True)
    return {"theorems": len(asked), "proved": len(proved), "missed": missed, "finished": finished}


def measure_libraries() -> dict[str, object]:
    print("\nWhat we prove of the theorems that ACL2 proves without induction, in books held out")
    results: dict[str, object] = {book: measure_book(book) for book in HELD_OUT}
    print("And in those that the reasoning was developed against")
    return results | {book: measure_book(book) for book in DEVELOPED_AGAINST}
