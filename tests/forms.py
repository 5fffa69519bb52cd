"""Short ways to submit events in a test."""


def proves(acl2, formula, options=""):
    return acl2.submit(f"(thm {formula} :hints ((rpb::rp-hint {options})))").ok


def failure(acl2, forms):
    """The output of events that must end in an ordinary error, on one line."""
    result = acl2.submit(forms)
    assert result.outcome.name in ("SOFT_ERROR", "HARD_ERROR"), result.output
    return " ".join(result.output.split())
