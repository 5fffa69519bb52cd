"""Writes a shared term as an S-expression whose lambdas keep the sharing."""

from collections import Counter

from rp_engine.term.atoms import acl2
from rp_engine.term.layout import HIDE, LAMBDA, NIL, QUOTE, VARIABLE, Node
from rp_engine.term.table import Terms
from rp_engine.term.walk import subterms


def let_form(
    terms: Terms, root: Node, least_height: int, singly: bool = False
) -> tuple[Node, list[Node]]:
    """The S-expression, and the nodes of its lambdas' actuals in the checker's order.

    One lambda binds each level of shared calls. ACL2's lambdas are closed, so it also passes on
    whatever a later level needs. With `singly` each call has its own, which prints as one LET*.
    """
    nodes = subterms(terms, [root])
    uses = Counter(a for node in nodes if terms.head(node) > 0 for a in terms.arguments(node))
    # ACL2 prints a variable that is bound to a call of HIDE as ignored, so share what it hides.
    for node in reversed(nodes):
        if terms.head(node) == HIDE and uses.pop(node, 0) > 1:
            uses[terms.argument(node, 0)] += 1
    names = {node: terms.argument(node, 0) for node in nodes if terms.head(node) == VARIABLE}
    taken = set(names.values())
    level = dict.fromkeys(nodes, 0)
    forms: dict[Node, Node] = {}
    definitions: dict[Node, Node] = {}
    serial = 0
    for node in nodes:
        if terms.head(node) < 0:
            forms[node] = names.get(node) or terms.listing([QUOTE, node], NIL)
            continue
        arguments = terms.arguments(node)
        forms[node] = terms.listing([terms.head(node)] + [forms[a] for a in arguments], NIL)
        level[node] = max((level[argument] for argument in arguments), default=0)
        if uses[node] > 1 and terms.height(node) >= least_height:
            while node not in names or names[node] in taken:
                serial += 1
                names[node] = terms.atom(acl2(f"shared-{serial}"))
            level[node] = len(definitions) + 1 if singly else level[node] + 1
            definitions[node], forms[node] = forms[node], names[node]

    # For each node, the deepest lambda that reads it. The body counts as one more lambda.
    needed_until = {root: level[root] + 1}
    for node in reversed(nodes):
        if terms.head(node) > 0:
            place = level[node] if node in definitions else needed_until[node]
            for argument in terms.arguments(node):
                needed_until[argument] = max(needed_until.get(argument, 0), place)

    born: list[list[Node]] = [[] for _ in range(level[root] + 1)]
    for node in names:
        born[level[node]].append(node)
    scopes = [born[0]]
    for depth in range(1, level[root] + 1):
        scopes.append(born[depth] + [node for node in scopes[-1] if needed_until[node] > depth])
    form = forms[root]
    for depth in range(level[root], 0, -1):
        formals = terms.listing([names[node] for node in scopes[depth]], NIL)
        actuals = [definitions[n] if level[n] == depth else names[n] for n in scopes[depth]]
        form = terms.listing([terms.listing([LAMBDA, formals, form], NIL), *actuals], NIL)
    return form, [node for scope in scopes[1:] for node in scope]
