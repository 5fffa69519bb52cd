"""Listens to all that ACL2 prints during a test, for the signs of a fault in the engine."""

# The checker prints this even under MUST-FAIL, and the command line passes it on.
REJECTION = "a certificate was rejected"
CRASH = "The engine has a fault"
heard = set()


def listen(output):
    heard.update(text for text in (REJECTION, CRASH) if text in output)
