"""Arguments of `mult` that the tables of public designs share."""

import shlex
from pathlib import Path


def assuming(*facts):
    return " ".join(f"--assume '{fact}'" for fact in facts)


def wrapper(name):
    return shlex.quote(str(Path(__file__).with_name("wrappers") / name))


IBEX_PARTS = "pkg alu multdiv_fast multdiv_slow ex_block".split()
IBEX_EXECUTION = (
    " ".join(f"rtl/ibex_{name}.sv" for name in IBEX_PARTS)
    + f" {wrapper('ibex_execution.sv')} -I vendor/lowrisc_ip/ip/prim/rtl --top ibex_execution"
    " --reset 'rst_n = 0' --hold a --hold b --when valid " + assuming("go = 1", "accept = 1")
)
