"""Each of slang's diagnostics refuses the design, unless it is listed here as harmless."""

from collections.abc import Callable
from typing import Any

import pyslang

from rp_bridge.errors import BridgeError

_MAX_ERRORS = 10

# The reason, and slang's names for the warnings that it covers.
HARMLESS = {
    "Style: the grammar gives the text one meaning.": """
        arith-in-shift bitwise-op-parentheses bitwise-rel-precedence colon-plus
        conditional-precedence consecutive-comparison dangling-else dup-attr dup-import empty-body
        empty-member empty-stmt header-guard ignored-macro-paste ignored-slice implicit-net
        logical-not-parentheses logical-op-parentheses misleading-indentation missing-else-clause
        nested-comment newline-eof nonstandard-generate null-port pointless-void-cast
        unnamed-generate unused-def unused-result upward-name useless-cast
        """,
    "The standard fixes the width, the sign and the value, and slang's tree has them.": """
        arith-op-mismatch bits-of-integer-constant bitwise-op-mismatch case-type
        comparison-mismatch constant-conversion float-bool-conv float-int-conv float-narrow
        float-widen implicit-conv inc-dec-bit int-bool-conv int-float-conv packed-array-conv
        port-width-expand port-width-trunc reversed-range shift-count-negative shift-count-overflow
        sign-compare sign-conversion signed-logical-shift unsigned-arith-shift vector-overflow
        width-expand width-trunc
        """,
    "The first arm that matches is taken, and the latest definition of a macro holds.": """
        case-default case-gen-dup case-gen-none case-outside-range case-redundant-default
        case-wildcard-2state redef-macro
        """,
    "A vector's edge is that of its lowest bit, in the standard and for us.": "multibit-edge",
    "The bits concerned become unknown, and refuse the design if they can reach the output.": """
        divide-by-zero empty-inout-connection empty-input-connection empty-output-connection
        event-const explicit-static index-oob missing-return range-oob range-width-oob
        unconnected-inout-port unconnected-input-port unconnected-output-port
        unconnected-unnamed-port udp-coverage udp-port-empty dynamic-cast-const
        """,
    "We check ourselves what a name means, and what a constant function may do.": """
        shadow-hierarchy shadow-value static-init-order static-init-value task-ignored
        """,
    "It concerns only messages, assertions, timing checks or other tools.": """
        dup-timing-path finish-num format-empty-arg format-multibit-strength format-real
        format-too-many-args missing-format negative-timing-limit nonstandard-escape-code
        nonstandard-sys-func seq-no-match specify-condition-expr specify-param unknown-escape-code
        unknown-pragma vacuous-cover warning-task
        """,
}
_HARMLESS = {name for names in HARMLESS.values() for name in names.split()}


def _is_harmless(diagnostic: Any, name: str) -> bool:
    if name == "unsized-concat":  # All agree that '0 has one bit there, but not on a plain number.
        return bool(diagnostic.args == [1])
    return name in _HARMLESS


def has_errors(diagnostics: Any) -> bool:
    return any(diagnostic.isError() for diagnostic in diagnostics)


def require_harmless(diagnostics: Any, manager: Any, place: Callable[[Any], str]) -> list[str]:
    """Gives those that slang would show by default."""
    engine, severities = pyslang.DiagnosticEngine(manager), pyslang.DiagnosticSeverity
    engine.setWarningOptions(["default"])
    errors: list[str] = []
    warnings: list[str] = []
    for diagnostic in diagnostics:
        code = diagnostic.code
        if code == pyslang.Diags.InfoTask:  # The design's own $info, which has no option's name.
            continue
        is_harmless = (
            _is_harmless(diagnostic, engine.getOptionName(code)) and not diagnostic.isError()
        )
        if not is_harmless or engine.getSeverity(code, diagnostic.location) != severities.Ignored:
            text = f"{place(diagnostic.location)}: {engine.formatMessage(diagnostic)}"
            (warnings if is_harmless else errors).append(text)
    if errors:
        more = len(errors) - _MAX_ERRORS
        lines = errors[:_MAX_ERRORS] + [f"and {more:,} more"] * (more > 0)
        raise BridgeError("\n  ".join(["cannot read the Verilog:", *lines]))
    return warnings
