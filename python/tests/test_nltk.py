import itertools
import pickle
import random

import nltk
import pytest
import ucp
from differential import canonical, shapes, tally
from nltk.grammar import FeatStructNonterminal, FeatureGrammar, Nonterminal, Production
from ucp.nltk import ChartParser, FeatureChartParser

SENTENCES = {
    "simple-sem": ["Angus gives a bone to every dog", "every girl chases a dog", "Cyril barks", "a dog bark"],
    "storage": ["every girl chases a dog", "every dog chases a girl"],
    "discourse": ["Every dog chases a boy", "No person does not dance", "Mia is a student"],
    "sql0": ["What cities are located in China", "Which cities are in Greece"],
    "sql1": ["What cities are in China and have populations above 1,000,000"],
    "feat0": ["Kim likes children", "these dog walks"],
    "feat1": ["who do you claim that you like", "rarely do you sing"],
    "german": ["ich folge den Katzen", "ich folge den Katze"],
}


def test_random_grammars_give_nltks_counts_and_trees():
    grammars, _ = tally(range(120))
    assert not [outcome for outcome in grammars if outcome.startswith("DIFFERENT")]
    assert grammars["equal, with parses"] > 70


def random_sentences(grammar, count):
    """From the grammar's categories without their features, so some have no parse."""
    chance, rules = random.Random(1), {}
    for rule in grammar.productions():
        rules.setdefault(rule.lhs()[nltk.featstruct.TYPE], []).append(rule.rhs())

    def expand(symbol, depth):
        if isinstance(symbol, str) or depth > 8:
            return [symbol]
        daughters = chance.choice(rules.get(symbol[nltk.featstruct.TYPE], [[None]]))
        return [None] if None in daughters else [word for it in daughters for word in expand(it, depth + 1)]

    rows = (expand(grammar.start(), 0) for _ in range(100 * count))
    return itertools.islice((it for it in rows if len(it) < 10 and all(isinstance(w, str) for w in it)), count)


@pytest.mark.parametrize("name", SENTENCES)
@pytest.mark.filterwarnings("ignore::ucp.UcpWarning")
def test_published_grammars_give_nltks_trees_and_meanings(published, name):
    path = published / f"{name}.fcfg"
    grammar = FeatureGrammar.fromstring(path.read_text("utf-8"))
    peer, stand_in, own = (
        nltk.FeatureChartParser(grammar),
        FeatureChartParser(grammar),
        ucp.Parser(ucp.Grammar.load(path)),
    )
    parsed = 0
    for words in [*map(str.split, SENTENCES[name]), *random_sentences(grammar, 25)]:
        expected, chart = list(peer.parse(words)), own.parse(words)
        assert shapes(expected) == shapes(stand_in.parse(words)) == shapes(chart.nltk_trees()), words
        parsed += bool(expected)
        if name in ("simple-sem", "discourse"):
            printed = (canonical(nltk.sem.Expression.fromstring(it), {}) for it in chart.meanings())
            assert sorted(printed) == sorted(canonical(tree.label()["SEM"], {}) for tree in expected)
        if name.startswith("sql"):
            assert sorted(chart.meanings()) == sorted(" ".join(filter(None, it.label()["SEM"])) for it in expected)
    assert parsed >= 3


def test_symbols_and_words_may_be_any_values():
    start, pair = Nonterminal("S/NP $"), Nonterminal(("a", 1))
    words = ['it\'s "x"', 7, "e\u0301", "\u00e9", "_0", ""]
    grammar = nltk.CFG(start, [Production(start, [pair, *words[2:]]), Production(pair, words[:2])])
    assert ChartParser(grammar).parse_all(words) == nltk.ChartParser(grammar).parse_all(words) != []
    assert ChartParser(grammar).parse_all([*words[:2], words[3], words[2], *words[4:]]) == []


def test_the_stand_in_has_nltks_methods(root):
    grammar = nltk.CFG.fromstring((root / "rules/papa.cfg").read_text().replace("*", ""))
    ours, theirs = ChartParser(grammar), nltk.ChartParser(grammar)
    words = "Papa ate the caviar with a spoon".split()
    assert sorted(ours.parse(words)) == sorted(theirs.parse(words)) and ours.grammar() is grammar
    assert [len(list(it)) for it in ours.parse_sents([words, words[:4], words[:2]] * 30)] == [2, 1, 0] * 30
    assert ours.parse_one(words[:2]) is None
    phrase = Nonterminal("NP")
    assert list(ours.chart_parse(words[2:]).parses(phrase)) == list(theirs.chart_parse(words[2:]).parses(phrase)) != []
    assert list(ours.chart_parse(words).parses(Nonterminal("ZZ"))) == []
    assert pickle.loads(pickle.dumps(ours)).parse_all(words) == ours.parse_all(words)
    with pytest.raises(ValueError, match="does not cover"):
        ours.parse(["Mama"])


def test_a_feature_grammar_without_features_has_categories_as_labels():
    (tree,) = ucp.Parser(ucp.Grammar.from_string("S -> 'a'", "fcfg")).parse("a").nltk_trees()
    assert tree.label() == FeatStructNonterminal("S[]")


def test_what_ucp_lacks_is_refused_by_name():
    start = FeatStructNonterminal("S[]")
    start["F"] = 0.5
    with pytest.raises(ValueError, match="float"):
        FeatureChartParser(FeatureGrammar(start, [Production(start, ["a"])]))
