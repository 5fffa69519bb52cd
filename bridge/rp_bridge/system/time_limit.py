"""A user's limit on time, as one that every kind of wait accepts."""

from rp_bridge.errors import BridgeError

# poll() counts milliseconds in 31 bits. This is 23 days.
_LONGEST_SECONDS = 2_000_000


def time_limit(seconds: float | None) -> float | None:
    """None stands for no limit, and so do zero and a time too long to wait for."""
    try:
        if not seconds or seconds > _LONGEST_SECONDS:
            return None
        if seconds > 0:
            return float(seconds)
    except (TypeError, ArithmeticError):
        pass
    raise BridgeError(f"a timeout must be a positive number of seconds, not {seconds!r}")
