"""What `rp-bridge mult` prints at its end."""

from collections import Counter
from collections.abc import Iterator, Sequence

from rp_bridge.books.certify import Status
from rp_bridge.books.junit import JunitCase
from rp_bridge.commands.mult.proving import ClaimOutcome, Stages, book_of
from rp_bridge.hardware.design.book import view
from rp_bridge.hardware.frontend.translation import Reading

_MAX_PLACES_SHOWN = 20
_RESULTS = {Status.PROVED: "proved", Status.TIMEOUT: "timed out", Status.ERROR: "refused"}


def _result(outcome: ClaimOutcome) -> str:
    return _RESULTS.get(outcome.status, "false" if outcome.failure.trace else "not proved")


def _explanation(outcome: ClaimOutcome) -> str:
    files = [f"It is shown by {' and '.join(map(str, outcome.files))}."] * bool(outcome.files)
    return "\n".join([outcome.failure.summary, *outcome.advice, *files])


def show(
    reading: Reading, outcomes: Sequence[ClaimOutcome], stages: Stages, hint_options: str
) -> None:
    omissions = view(reading.omissions, _MAX_PLACES_SHOWN)
    if reading.options[0].name:
        counts = Counter(map(_result, outcomes))
        tally = ", ".join(f"{count} {result}" for result, count in counts.items())
        end = f"{len(outcomes)} claim{'s' * (len(outcomes) > 1)}: {tally}, in {stages.total:.1f} s."
        body = "\n".join(_table(reading, outcomes))
    elif outcomes[0].status is Status.PROVED:
        body, end = (
            book_of(reading, [0], hint_options).theorem(),
            f"Proved in {stages.total:.1f} s.",
        )
    else:
        log = f" The log is {outcomes[0].log}." if outcomes[0].log else ""
        body, end = _explanation(outcomes[0]), f"Not proved.{log}"
    print("\n".join(["", body, "", *_notes(reading), *omissions, end]), file=stages.stream)


def _notes(reading: Reading) -> Iterator[str]:
    """What a claim says less of than it may seem to."""
    for number, options in enumerate(reading.options):
        left_out = reading.uncompared(number)
        notes = [reading.translation.equations[number].modulus_note]
        notes += [f"Paired with nothing, so not compared: {', '.join(left_out)}."] * bool(left_out)
        yield from (f"{options.name}: {note}" if options.name else note for note in notes if note)


def _table(reading: Reading, outcomes: Sequence[ClaimOutcome]) -> Iterator[str]:
    rows = [("claim", "result", "specification")]
    for options, equation, outcome in zip(
        reading.options, reading.translation.equations, outcomes, strict=True
    ):
        rows.append((options.name, _result(outcome), equation.text))
        if outcome.status is not Status.PROVED:
            yield f"{options.name}: {_explanation(outcome)}\n"
    first, second = (max(len(row[column]) for row in rows) for column in range(2))
    yield from (f"{name:{first}}  {result:{second}}  {text}" for name, result, text in rows)


def junit_cases(reading: Reading, outcomes: Sequence[ClaimOutcome]) -> list[JunitCase]:
    design = reading.translation
    return [
        JunitCase(
            design.top,
            options.name or equation.text,
            outcome.status,
            outcome.status is Status.PROVED,
            f"{_result(outcome)}: {equation.text}\n{_explanation(outcome)}",
        )
        for options, equation, outcome in zip(
            reading.options, design.equations, outcomes, strict=True
        )
    ]
