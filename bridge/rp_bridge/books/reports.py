"""A regression's verdicts as a summary, an exit status and JUnit XML."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from rp_bridge.books.certify import UNCHECKED, Status, Verdict

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_JUNIT_TAGS = {
    Status.FAILED: "failure",
    Status.TIMEOUT: "failure",
    Status.ERROR: "error",
    Status.SKIPPED: "skipped",
}


def exit_status(statuses: Collection[Status]) -> int:
    if Status.ERROR in statuses:
        return 2
    return 0 if {*statuses} <= {Status.PROVED, Status.UP_TO_DATE} else 1


def summary(verdicts: Sequence[Verdict]) -> str:
    counts = Counter(verdict.status for verdict in verdicts)
    parts = [f"{counts[status]} {status.value}" for status in Status if counts[status]]
    text = f"{len(verdicts)} book{'s' * (len(verdicts) != 1)}: " + ", ".join(parts)
    unchecked = sum(verdict.unchecked for verdict in verdicts)
    return f"{text}; {unchecked} NOT checked" if unchecked else text


class JunitCase(NamedTuple):
    group: str
    name: str
    status: Status
    checked: bool
    explanation: str
    seconds: float | None = None


def book_case(verdict: Verdict) -> JunitCase:
    names = str(verdict.book.parent), verdict.book.name
    return JunitCase(
        *names, verdict.status, verdict.checked, verdict.explanation(), verdict.seconds
    )


def clear_junit(path: Path) -> None:
    """An earlier run's report must not outlive an interrupted one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"")


def as_junit(cases: Sequence[JunitCase], seconds: float) -> str:
    counts = Counter(_JUNIT_TAGS.get(case.status) for case in cases)
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(
        root,
        "testsuite",
        name="rp-bridge",
        tests=str(len(cases)),
        failures=str(counts["failure"]),
        errors=str(counts["error"]),
        skipped=str(counts["skipped"]),
        time=f"{seconds:.3f}",
    )
    for case in cases:
        element = ElementTree.SubElement(suite, "testcase", classname=case.group, name=case.name)
        if case.seconds is not None:
            element.set("time", f"{case.seconds:.3f}")
        properties = ElementTree.SubElement(element, "properties")
        checked = str(case.checked).lower()
        ElementTree.SubElement(properties, "property", name="checked", value=checked)
        if tag := _JUNIT_TAGS.get(case.status):
            text = case.explanation
            ElementTree.SubElement(element, tag, message=text.splitlines()[0]).text = text
        elif not case.checked:
            ElementTree.SubElement(element, "system-out").text = UNCHECKED
    ElementTree.indent(root)
    text = _NOT_XML.sub("?", ElementTree.tostring(root, encoding="unicode"))
    return '<?xml version="1.0"?>\n' + text.encode("ascii", "xmlcharrefreplace").decode() + "\n"
