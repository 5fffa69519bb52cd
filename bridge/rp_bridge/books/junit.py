"""The JUnit report, in the form of Jenkins's schema, and the file that holds it."""

import contextlib
import os
import re
import stat
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from rp_bridge.books.certify import UNCHECKED, Status, Verdict
from rp_bridge.errors import BridgeError
from rp_bridge.system.files import write_atomically

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_OURS = re.compile(rb'<\?xml version="1.0"\?>\s*<testsuites>\s*<testsuite name="rp-bridge" ')
_TAGS = {
    Status.FAILED: "failure",
    Status.TIMEOUT: "failure",
    Status.ERROR: "error",
    Status.SKIPPED: "skipped",
}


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


def as_junit(cases: Sequence[JunitCase], seconds: float) -> str:
    counts = Counter(_TAGS.get(case.status) for case in cases)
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
    # The schema lets only a suite have properties.
    properties = ElementTree.SubElement(suite, "properties")
    checked = {"checked": all(case.checked for case in cases)}
    checked |= {f"checked:{case.group}/{case.name}": case.checked for case in cases}
    for name, value in checked.items():
        ElementTree.SubElement(properties, "property", name=name, value=str(value).lower())
    for case in cases:
        element = ElementTree.SubElement(suite, "testcase", classname=case.group, name=case.name)
        if case.seconds is not None:
            element.set("time", f"{case.seconds:.3f}")
        if tag := _TAGS.get(case.status):
            text = case.explanation
            ElementTree.SubElement(element, tag, message=text.partition("\n")[0]).text = text
        elif not case.checked:
            ElementTree.SubElement(element, "system-out").text = UNCHECKED
    ElementTree.indent(root)
    text = _NOT_XML.sub("?", ElementTree.tostring(root, encoding="unicode"))
    return '<?xml version="1.0"?>\n' + text.encode("ascii", "xmlcharrefreplace").decode() + "\n"


def write_junit(path: Path, cases: Sequence[JunitCase], seconds: float) -> None:
    """Replaces only a report of ours or an empty file, and only by a whole report."""
    text = as_junit(cases, seconds)
    if is_stream(path):
        # Without O_NONBLOCK, opening a pipe that nobody reads would wait for ever.
        with open(os.open(path, os.O_WRONLY | os.O_APPEND | os.O_NONBLOCK), "w") as stream:
            os.set_blocking(stream.fileno(), True)
            stream.write(text)
        return
    target = Path(os.path.realpath(path))
    if os.path.lexists(target) and not _is_replaceable(target):
        raise BridgeError(
            f"--junit names {path}, which is not a report of rp-bridge: name another file"
        )
    target.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(target, text)


def is_stream(path: Path) -> bool:
    """Whether it is a pipe, a terminal or our own output, which takes one report and no other."""
    with contextlib.suppress(OSError):
        status = path.stat()
        if stat.S_ISFIFO(status.st_mode) or stat.S_ISCHR(status.st_mode):
            return True
        is_output = any(os.path.samestat(status, os.fstat(number)) for number in (1, 2))
        return is_output and Path(os.path.abspath(path)).parts[1] in ("dev", "proc")
    return False


def _is_replaceable(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        head = file.read(200)
    return not head or bool(_OURS.match(head))
