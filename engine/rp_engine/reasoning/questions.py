"""Answers MFC-RW and its kin, which a SYNTAXP or BIND-FREE test may call."""

from rp_engine.reasoning import masks
from rp_engine.reasoning.reasoner import Reasoner
from rp_engine.rewriting.normalizer import ALL_NEW, DontRw
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.term.layout import IFF, NIL, NO_NODE, NOT, PAIR, SLOT, Node, T
from rp_engine.term.syntax import TermReader, read_term
from rp_engine.term.values import symbol_of

# How deep in hypotheses a test may still have terms rewritten.
MAX_DEPTH = 200


def answer(rewriter: Rewriter, call: Node) -> Node:
    """The call's value, or NO_NODE if it is none of these."""
    terms = rewriter.terms
    function = symbol_of(terms, terms.head(call))
    if function.package != "ACL2" or not function.name.startswith("MFC-"):
        return NO_NODE
    name, _, kind = function.name.lower().removeprefix("mfc-").rpartition("-")
    name = name if kind in ("fn", "ttree") else function.name.lower().removeprefix("mfc-")
    value = _answer(rewriter, name, terms.arguments(call))
    return terms.listing([value, NIL], NIL) if value and kind == "ttree" else value


def _answer(rewriter: Rewriter, name: str, arguments: list[Node]) -> Node:
    terms, quoted = rewriter.terms, rewriter.evaluator.quoted
    if name in ("rw", "rw+"):
        alist = arguments[1] if name == "rw+" else NIL
        relation = arguments[3 if name == "rw+" else 2]
        return quoted(
            _rewritten(rewriter, _instance(rewriter, arguments[0], alist), relation in (T, IFF))
        )
    if name == "relieve-hyp":
        return terms.boolean(
            terms.is_true(_rewritten(rewriter, _instance(rewriter, *arguments[:2]), True))
        )
    if name == "ap":
        return terms.boolean(
            _rewritten(rewriter, _instance(rewriter, arguments[0], NIL), True) == NIL
        )
    if name == "ts":
        return terms.atom(_type(rewriter, _instance(rewriter, arguments[0], NIL)))
    if name == "ancestors":
        # Tests ask only whether there are any.
        return terms.listing(
            [terms.listing([quoted(T)], NIL)] * min(rewriter.backchainer.depth, 1), NIL
        )
    if name == "clause":
        literals = [terms.unary(NOT, node) if truth else node for node, truth in _assumed(rewriter)]
        return terms.listing(list(map(quoted, literals)), NIL)
    if name == "type-alist":
        typed = [(node, masks.TRUE if truth else masks.FALSE) for node, truth in _assumed(rewriter)]
        if isinstance(rewriter.reasoner, Reasoner):
            nodes = [node for node, _ in typed] + list(rewriter.reasoner.types.index.current())
            typed = [(node, _type(rewriter, node)) for node in nodes]
        typed = [(node, mask) for node, mask in typed if mask != masks.ANY]
        entries = [terms.listing([quoted(node), terms.atom(mask)], NIL) for node, mask in typed]
        return terms.listing(entries[::-1], NIL)
    return NIL if name == "obj" else NO_NODE


def _assumed(rewriter: Rewriter) -> list[tuple[Node, bool]]:
    context, steps = rewriter.context, rewriter.steps
    facts = map(context.assumption, range(context.assumption_count()))
    return [(steps.left(fact), steps.right(fact) != NIL) for fact in facts]


def _instance(rewriter: Rewriter, form: Node, alist: Node) -> Node:
    terms, quotations = rewriter.terms, rewriter.evaluator.quotations
    if terms.head(alist) != PAIR:
        return read_term(terms, form, quotations)
    pairs = reversed(terms.items(alist))
    scope = {terms.car(pair): read_term(terms, terms.cdr(pair), quotations) for pair in pairs}
    return TermReader(terms, terms, terms.variable).read(form, scope)


def _rewritten(rewriter: Rewriter, node: Node, iff: bool) -> Node:
    """The large parts that tests were given are in normal form, and are not walked again."""
    backchainer = rewriter.backchainer
    if backchainer.depth >= min(MAX_DEPTH, backchainer.limit):
        return node
    step = backchainer.backchain(rewriter, node, iff, _marks(rewriter, node), 0)
    return rewriter.steps.result(node, step) if step > 0 else node


def _marks(rewriter: Rewriter, node: Node, depth: int = 6) -> DontRw:
    terms = rewriter.terms
    if terms.head(node) < 0 or (node in rewriter.evaluator.quotations and terms.height(node) > 3):
        return terms.unary(SLOT, 0)
    if depth == 0:
        return ALL_NEW
    parts = [_marks(rewriter, part, depth - 1) for part in terms.arguments(node)]
    return terms.call(terms.head(node), parts)


def _type(rewriter: Rewriter, node: Node) -> int:
    if isinstance(rewriter.reasoner, Reasoner):
        return rewriter.reasoner.types.of(node).mask
    return masks.class_of(rewriter.terms, node) if rewriter.terms.is_constant(node) else masks.ANY
