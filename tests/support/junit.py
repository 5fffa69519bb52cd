"""Reads a JUnit file, and requires it to keep to what Jenkins's schema (junit-10.xsd) allows."""

import re
from xml.etree import ElementTree

# For each element that we write: the attributes that it needs, those it may have, its children.
_ALLOWED = {
    "testsuites": ("", "name time tests failures errors", "testsuite"),
    "testsuite": ("name tests failures errors", "time skipped", "properties testcase"),
    "properties": ("", "", "property"),
    "property": ("name value", "", ""),
    "testcase": ("name", "time classname", "skipped error failure system-out"),
    "skipped": ("", "type message", ""),
    "error": ("", "type message", ""),
    "failure": ("", "type message", ""),
    "system-out": ("", "", ""),
}


def junit_suite(path):
    root = ElementTree.parse(path).getroot()
    for element in root.iter():
        needed, optional, children = (set(names.split()) for names in _ALLOWED[element.tag])
        assert needed <= element.attrib.keys() <= needed | optional, element.tag
        assert {child.tag for child in element} <= children, element.tag
        assert re.fullmatch(r"\d+(\.\d{1,3})?", element.get("time", "0"))
    (suite,) = root
    return suite
