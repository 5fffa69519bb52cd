"""A regression's verdicts as a summary, an exit status and JUnit XML."""

import re
from collections import Counter
from collections.abc import Sequence
from xml.etree import ElementTree

from rp_bridge.books.certify import UNCHECKED, Status, Verdict

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_JUNIT_TAGS = {
    Status.FAILED: "failure",
    Status.TIMEOUT: "failure",
    Status.ERROR: "error",
    Status.SKIPPED: "skipped",
}


def exit_status(verdicts: Sequence[Verdict]) -> int:
    if any(verdict.status is Status.ERROR for verdict in verdicts):
        return 2
    return 0 if all(verdict.ok for verdict in verdicts) else 1


def summary(verdicts: Sequence[Verdict]) -> str:
    counts = Counter(verdict.status for verdict in verdicts)
    parts = [f"{counts[status]} {status.value}" for status in Status if counts[status]]
    text = f"{len(verdicts)} book{'s' * (len(verdicts) != 1)}: " + ", ".join(parts)
    unchecked = sum(verdict.unchecked for verdict in verdicts)
    return f"{text}; {unchecked} NOT checked" if unchecked else text


def as_junit(verdicts: Sequence[Verdict]) -> str:
    counts = Counter(_JUNIT_TAGS.get(verdict.status) for verdict in verdicts)
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(
        root,
        "testsuite",
        name="rp-bridge",
        tests=str(len(verdicts)),
        failures=str(counts["failure"]),
        errors=str(counts["error"]),
        skipped=str(counts["skipped"]),
        time=f"{sum(verdict.seconds for verdict in verdicts):.3f}",
    )
    for verdict in verdicts:
        case = ElementTree.SubElement(
            suite,
            "testcase",
            classname=str(verdict.book.parent),
            name=verdict.book.name,
            time=f"{verdict.seconds:.3f}",
        )
        properties = ElementTree.SubElement(case, "properties")
        checked = str(verdict.checked).lower()
        ElementTree.SubElement(properties, "property", name="checked", value=checked)
        if verdict.unchecked:
            ElementTree.SubElement(case, "system-out").text = UNCHECKED
        if tag := _JUNIT_TAGS.get(verdict.status):
            text = verdict.explanation()
            ElementTree.SubElement(case, tag, message=text.splitlines()[0]).text = text
    ElementTree.indent(root)
    text = _NOT_XML.sub("?", ElementTree.tostring(root, encoding="unicode"))
    return '<?xml version="1.0"?>\n' + text.encode("ascii", "xmlcharrefreplace").decode() + "\n"
