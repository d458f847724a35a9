"""Compares ucp with NLTK on seeded random grammars: the counts and the trees, under both strategies.

    python differential.py [FIRST_SEED [GRAMMARS]]

prints each grammar that differs, and a tally. docs/declarative.md lists the kinds that are NLTK's own faults.
"""

import itertools
import math
import re
import sys
import traceback
import warnings
from collections import Counter

import nltk
import ucp
from nltk.featstruct import SLASH, FeatDict, FeatList, FeatureValueSet, FeatureValueUnion, unify
from nltk.parse.featurechart import FeatureTreeEdge
from nltk.sem import logic
from random_grammars import WORDS, random_grammar
from ucp.nltk import FeatureChartParser

MOST_TREES = 400
MOST_EDGES = 1500
SENTENCES = [list(words) for length in (1, 2, 3) for words in itertools.product(WORDS, repeat=length)]


class TooLarge(Exception):
    pass


class BoundedChart(nltk.parse.featurechart.FeatureChart):
    """Some grammars build ever larger categories over the same words."""

    def insert(self, edge, *child_pointer_lists):
        if self.num_edges() > MOST_EDGES or len(repr(edge.lhs())) > 400:
            raise TooLarge
        return super().insert(edge, *child_pointer_lists)


def canonical_term(term, names, bound=()):
    if isinstance(term, logic.AbstractVariableExpression):
        if term.variable in bound:
            return ("bound", bound[::-1].index(term.variable))
        is_constant = isinstance(term, logic.ConstantExpression) and term.variable.name[0] not in "?@"
        return term.variable.name if is_constant else canonical(term.variable, names)
    if isinstance(term, logic.VariableBinderExpression):
        return (type(term).__name__, canonical_term(term.term, names, (*bound, term.variable)))
    return (type(term).__name__, *term.visit(lambda part: canonical_term(part, names, bound), list))


def canonical(value, names):
    """Equal for values that differ only in the names of variables, or in whether equal structures are one."""
    if isinstance(value, logic.Variable):
        return ("variable", names.setdefault(value, len(names)))
    if isinstance(value, logic.Expression):
        return ("term", canonical_term(value, names))
    if isinstance(value, FeatDict):
        items = sorted(((str(name), own) for name, own in value.items() if (name, own) != (SLASH, False)))
        return ("features", *((name, canonical(own, names)) for name, own in items))
    if isinstance(value, FeatureValueSet | FeatureValueUnion):
        is_open = any(isinstance(item, logic.Variable) for item in value)
        return ("open set",) if is_open else ("set", *sorted(repr(canonical(item, {})) for item in value))
    if isinstance(value, FeatList | tuple):
        return (type(value).__name__, *(canonical(item, names) for item in value))
    return repr(int(value) if isinstance(value, bool) else value)


def shape(tree):
    if isinstance(tree, str):
        return tree
    label = tree.label()
    return (label if isinstance(label, str) else canonical(label, {}), *map(shape, tree))


def shapes(trees):
    found = Counter(map(shape, itertools.islice(trees, MOST_TREES)))
    if found.total() == MOST_TREES:
        raise TooLarge
    return found


def phrase(edge):
    label = edge.lhs()
    return (edge.span(), canonical(label, {}) if isinstance(label, FeatDict) else label)


def rule_instance(edge):
    names = {}
    return tuple(canonical(it, names) if isinstance(it, FeatDict) else it for it in (edge.lhs(), *edge.rhs()))


def trees_of_edges(chart, start):
    """Reads NLTK's chart as NLTK does, with its two faults mended.

    Edges are one if they differ only in the names of variables, and a tree may not hold a phrase inside itself.
    """
    ways = {}
    for edge in chart.edges():
        if edge.is_complete() and isinstance(edge, nltk.parse.chart.TreeEdge):
            for daughters in chart.child_pointer_lists(edge):
                ways.setdefault(phrase(edge), set()).add((rule_instance(edge), tuple(map(phrase, daughters))))

    def trees(node, above):
        if isinstance(node[1], str):
            return [node[1]]
        found = []
        for _, daughters in ways[node] if node not in above else ():
            rows = itertools.product(*(trees(it, above | {node}) for it in daughters))
            label = node[1] if isinstance(node[1], tuple) else node[1].symbol()
            found += [(label, *row) for row in itertools.islice(rows, MOST_TREES)]
            if len(found) >= MOST_TREES:
                raise TooLarge
        return found

    def is_root(edge):
        if not isinstance(edge, FeatureTreeEdge):
            return edge.lhs() == start
        return unify(edge.lhs(), start, rename_vars=True) is not None

    whole = chart.select(start=0, end=chart.num_leaves(), is_complete=True)
    return Counter(tree for root in {phrase(it) for it in whole if is_root(it)} for tree in trees(root, frozenset()))


def with_own_names(text):
    """The same grammar, with other names for the variables of each rule and of the start symbol."""
    lines = text.splitlines()
    # The arrow of a rule is told from that of a term by what follows it.
    first_mother = re.split(" -> (?=[SAB']|$)", lines[0])[0]
    lines = lines if text.startswith("%") else [f"% start {first_mother}", *lines]
    return "\n".join(re.sub(r"\?\w+", rf"\g<0>_{number}", line) for number, line in enumerate(lines))


def compare_sentence(words, text, grammar, peer, parsers, stand_in):
    """The kind of outcome. Any that starts with `DIFFERENT` is our fault."""
    try:
        chart = peer.chart_parse(words)
        theirs = shapes(chart.parses(grammar.start()))
    except (TooLarge, RecursionError, TimeoutError):
        return "too large for NLTK"
    except (ValueError, TypeError, AssertionError, AttributeError) as error:
        return f"NLTK raises {type(error).__name__} in {traceback.extract_tb(error.__traceback__)[-1].name}"
    try:
        charts = [parser.parse(words) for parser in parsers]
        ours = [shapes(own.nltk_trees()) for own in charts] + [shapes(stand_in.parse(words))]
        has_cycle = charts[0].count == math.inf
        count = math.inf if has_cycle else ours[0].total()
        if any(own != ours[0] for own in ours) or {it.count for it in charts} != {count}:
            return "DIFFERENT between our own ways"
        if ours[0] == theirs:
            return "equal, with parses" if theirs else "equal, without a parse"
        if ours[0] == trees_of_edges(chart, grammar.start()):
            return "NLTK's fault: a cycle" if has_cycle else "NLTK's fault: names of variables"
        renamed = nltk.grammar.FeatureGrammar.fromstring(with_own_names(text))
        chart = nltk.FeatureChartParser(renamed, chart_class=BoundedChart).chart_parse(words)
        if ours[0] == trees_of_edges(chart, renamed.start()):
            return "NLTK's fault: open terms match by name"
    except TooLarge:
        return "too large for NLTK"
    except ucp.ParseError as error:
        return f"DIFFERENT: {error.diagnostic.message}"
    return "DIFFERENT"


def compare_grammar(seed):
    """The outcome for each sentence."""
    text, kind = random_grammar(seed)
    grammar = (nltk.grammar.FeatureGrammar if kind == "fcfg" else nltk.CFG).fromstring(text)
    peer = nltk.FeatureChartParser(grammar, chart_class=BoundedChart) if kind == "fcfg" else nltk.ChartParser(grammar)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ucp.UcpWarning)
        strategies = ("bottom-up", "top-down")
        parsers = [ucp.Parser(ucp.Grammar.from_string(text, kind, strategy=it), max_edges=20_000) for it in strategies]
        stand_in = FeatureChartParser(grammar) if kind == "fcfg" else ucp.nltk.ChartParser(grammar)
    outcomes = {}
    for words in SENTENCES:
        outcomes[" ".join(words)] = outcome = compare_sentence(words, text, grammar, peer, parsers, stand_in)
        if outcome == "too large for NLTK":
            break
    return outcomes


def tally(seeds):
    """How many grammars and sentences have each outcome. Prints the grammars that differ."""
    grammars, sentences = Counter(), Counter()
    for seed in seeds:
        outcomes = compare_grammar(seed)
        grammars.update(set(outcomes.values()))
        sentences.update(outcomes.values())
        for words, outcome in [it for it in outcomes.items() if it[1].startswith("DIFFERENT")][:1]:
            print(f"seed {seed}, `{words}`: {outcome}\n{random_grammar(seed)[0]}\n", flush=True)
    return grammars, sentences


if __name__ == "__main__":
    first, count = [*map(int, sys.argv[1:]), *(0, 2000)[len(sys.argv) - 1 :]]
    grammars, sentences = tally(range(first, first + count))
    for outcome in sorted(grammars):
        print(f"{outcome}: {sentences[outcome]} sentences of {grammars[outcome]} grammars")
    sys.exit(any(outcome.startswith("DIFFERENT") for outcome in grammars))
