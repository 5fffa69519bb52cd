"""Turns patterns into the flat programs that build their instances."""

from rp_engine.rules.rule import FROM_BINDINGS, FROM_PROGRAM, FROM_TABLE, NO_PROGRAM, Program
from rp_engine.term.layout import SLOT, Node
from rp_engine.term.table import Terms
from rp_engine.term.vector import vector_of
from rp_engine.term.walk import subterms


def program_for(terms: Terms, patterns: list[Node]) -> Program:
    if not patterns:
        return NO_PROGRAM
    code: list[int] = []
    references: dict[Node, int] = {}
    built = 0
    for node in subterms(terms, patterns):
        reference = 4 * node + FROM_TABLE
        if terms.head(node) == SLOT:
            reference = 4 * terms.argument(node, 0) + FROM_BINDINGS
        elif terms.head(node) > 0:
            arguments = [references[argument] for argument in terms.arguments(node)]
            if any([argument & 3 != FROM_TABLE for argument in arguments]):
                code += [terms.head(node), len(arguments), *arguments]
                reference = 4 * built + FROM_PROGRAM
                built += 1
        references[node] = reference
    outputs = vector_of([references[pattern] for pattern in patterns])
    return Program(vector_of(code) if code else NO_PROGRAM.code, outputs)


def slots_in(terms: Terms, pattern: Node) -> list[int]:
    return [terms.argument(n, 0) for n in subterms(terms, [pattern]) if terms.head(n) == SLOT]
