"""The errors that the command line reports without a traceback."""


class BridgeError(Exception):
    """Bad input or a broken installation. The message names the cause."""
