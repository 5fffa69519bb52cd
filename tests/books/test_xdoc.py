"""Every macro in the reference has an XDOC topic, and exists."""

import re

from rp_bridge.books.cache import certified_books
from tests.support.paths import ROOT

REFERENCE = ROOT / "docs" / "reference.md"


def test_the_reference_and_xdoc_agree_with_the_books(acl2):
    names = set(re.findall(r"\((rpb::[a-z-]+)", REFERENCE.read_text()))
    assert "rpb::defthmrp" in names
    directory = certified_books("portcullis", "top", "doc")
    acl2.include_book(directory / "doc")
    topics = "(xdoc::get-xdoc-table (w state))"
    for name in sorted(names):
        assert acl2.evaluate(f"(and (logical-namep '{name} (w state)) t)"), name
        assert acl2.evaluate(f"(and (xdoc::find-topic '{name} {topics}) t)"), name
