"""Compares each stand-in with the class of NLTK that it replaces, on seeded random grammars.

    python differential_classes.py [FIRST_SEED [GRAMMARS]]

prints each grammar that differs, and a tally. Without features, the edges, their order, their daughters and the printed
trace must all be NLTK's. With features, the edges must be, up to the names of variables. differential.py compares trees.
"""

import contextlib
import io
import math
import random
import sys
import warnings
from collections import Counter

import nltk
import ucp.nltk
from differential import SENTENCES, BoundedChart, TooLarge, canonical, shape, shapes
from nltk.featstruct import FeatDict
from nltk.parse import earleychart, featurechart
from random_grammars import Writer

PLAIN = ["ChartParser", "TopDownChartParser", "BottomUpChartParser", "LeftCornerChartParser", "EarleyChartParser"]
WITH_FEATURES = {
    "FeatureChartParser": featurechart,
    "FeatureTopDownChartParser": featurechart,
    "FeatureBottomUpChartParser": featurechart,
    "FeatureEarleyChartParser": earleychart,
}
LONGER = [*SENTENCES, ["a", "b", "a", "b"], ["a"] * 5]


class BoundedIncrementalChart(BoundedChart, earleychart.FeatureIncrementalChart):
    pass


def traced(parser, words):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        chart = parser.chart_parse(words, trace=2)
    return chart, printed.getvalue()


def compare_plain(seed):
    text = Writer(seed).plain_grammar()
    grammar = nltk.CFG.fromstring(text)
    for name in PLAIN:
        if name == "LeftCornerChartParser" and not grammar.is_nonempty():
            continue
        parsers = getattr(nltk.parse, name)(grammar), getattr(ucp.nltk, name)(grammar)
        for words in LONGER:
            (theirs, their_trace), (ours, our_trace) = (traced(parser, words) for parser in parsers)
            wanted = {"end": len(words), "is_complete": True}
            is_equal = (
                (ours.edges(), ours.num_edges(), our_trace) == (theirs.edges(), theirs.num_edges(), their_trace)
                and list(ours.select(**wanted)) == list(theirs.select(**wanted))
                and all(set(ours.child_pointer_lists(it)) == set(theirs.child_pointer_lists(it)) for it in ours.edges())
            )
            if is_equal and ours.chart.count < 200:
                is_equal = shapes(ours.parses(grammar.start())) == shapes(theirs.parses(grammar.start()))
            yield name, "equal" if is_equal else "DIFFERENT", text, words


def bound_edges(chart):
    def bound(edge):
        names, bindings = {}, edge.bindings()
        symbols = (it.substitute_bindings(bindings) if isinstance(it, FeatDict) else it for it in (edge.lhs(), *edge.rhs()))
        return edge.span(), edge.dot(), *(canonical(it, names) for it in symbols)

    return {bound(edge) for edge in chart.edges() if isinstance(edge, featurechart.FeatureTreeEdge)}


def compare_with_features(seed):
    writer = Writer(seed)
    # Open terms are where NLTK goes by the names of variables: see differential.py.
    writer.kinds -= {"tuple", "set"}
    text = writer.feature_grammar()
    grammar = nltk.grammar.FeatureGrammar.fromstring(text)
    for name, module in WITH_FEATURES.items():
        chart_class = BoundedIncrementalChart if module is earleychart else BoundedChart
        peer, stand_in = getattr(module, name)(grammar, chart_class=chart_class), getattr(ucp.nltk, name)(grammar)
        for words in SENTENCES[:8]:
            try:
                theirs = bound_edges(peer.chart_parse(words))
            except (TooLarge, RecursionError, TimeoutError, ValueError, TypeError, AssertionError, AttributeError):
                yield name, "too large for NLTK, or it raises", text, words
                break
            yield name, "equal" if bound_edges(stand_in.chart_parse(words)) == theirs else "DIFFERENT", text, words


def random_pcfg(seed):
    """It has no empty rule, which NLTK's two cannot take, and no cycle, on which its `InsideChartParser` never ends."""
    chance, lines = random.Random(seed), []
    for mother, later in (("S", ["A", "B"]), ("A", ["B"]), ("B", [])):
        sides = {repr(word) for word in "ab" if mother == "B" or chance.random() < 0.4}
        sides |= {it for it in later if chance.random() < 0.5}
        sides |= {" ".join(chance.choices(["S", "A", "B", "'a'"], k=chance.choice([2, 2, 3]))) for _ in range(2)}
        weights = [chance.randint(1, 9) for _ in sides]
        lines += [f"{mother} -> {side} [{own / sum(weights):.12f}]" for side, own in zip(sorted(sides), weights)]
    return "\n".join(lines)


def compare_probabilistic(seed):
    text = random_pcfg(seed)
    grammar = nltk.PCFG.fromstring(text)
    for words in LONGER:
        theirs, ours = (list(it.InsideChartParser(grammar).parse(words)) for it in (nltk, ucp.nltk))
        probabilities = [{shape(part): part.prob() for tree in it for part in tree.subtrees()} for it in (theirs, ours)]
        is_equal = (
            Counter(map(shape, ours)) == Counter(map(shape, theirs))
            and probabilities[0] == probabilities[1]
            and all(math.isclose(one.prob(), other.prob()) for one, other in zip(ours, theirs))
        )
        yield "InsideChartParser", outcome(is_equal, theirs), text, words
        best, own = (list(it.ViterbiParser(grammar).parse(words)) for it in (nltk, ucp.nltk))
        # Of equally likely trees, either will do.
        is_equal = len(best) == len(own) and all(math.isclose(best[0].prob(), it.prob()) and it in theirs for it in own)
        yield "ViterbiParser", outcome(is_equal, best), text, words


def outcome(is_equal, trees):
    return "DIFFERENT" if not is_equal else "equal" if trees else "equal, without a parse"


def tally(seeds):
    """How many sentences have each outcome for each class. Prints the first of each grammar that differs."""
    outcomes = Counter()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for seed in seeds:
            for compare in (compare_plain, compare_with_features, compare_probabilistic):
                results = list(compare(seed))
                outcomes.update(result[:2] for result in results)
                for name, _, text, words in [it for it in results if it[1] == "DIFFERENT"][:1]:
                    print(f"seed {seed}, {name}, {words}\n{text}\n", flush=True)
    return outcomes


if __name__ == "__main__":
    first, count = [*map(int, sys.argv[1:]), *(0, 300)[len(sys.argv) - 1 :]]
    outcomes = tally(range(first, first + count))
    for (name, kind), sentences in sorted(outcomes.items()):
        print(f"{name}: {kind}: {sentences}")
    sys.exit(any(kind == "DIFFERENT" for _, kind in outcomes))
