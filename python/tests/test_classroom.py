import pickle
import re

import nltk
import pytest
import ucp
import ucp.nltk
from differential_classes import PLAIN, WITH_FEATURES, tally
from nltk.parse.featurechart import FeatureChart
from nltk.sem import cooper_storage
from ucp.flags import ARGUMENTS

AGREEMENT = """
% start S
S -> NP[NUM=?n] VP[NUM=?n, +FIN]
NP[NUM=?n] -> Det[NUM=?n] N[NUM=?n]
Det[NUM=pl] -> 'these'
Det -> 'the'
N[NUM=sg] -> 'dog'
VP[NUM=sg, +FIN] -> "doesn't" 'walk'
"""
CATALAN = nltk.PCFG.fromstring("S -> S S [0.25] | 'a' [0.75]")


def test_each_stand_in_does_what_its_class_does():
    outcomes = tally(range(20))
    assert not [key for key in outcomes if key[1] == "DIFFERENT"]
    assert all(outcomes[name, "equal"] > 100 for name in [*PLAIN, *WITH_FEATURES, "ViterbiParser", "InsideChartParser"])


@pytest.mark.parametrize("name", ["feat0", "feat1", "sql0"])
def test_the_books_feature_grammars_print_nltks_trace(published, name, capsys, monkeypatch):
    monkeypatch.setattr(nltk.data, "path", [str(published)])
    words = {"feat0": "Kim likes children", "feat1": "who do you like", "sql0": "What cities are in China"}[name].split()
    for module in (nltk, ucp.nltk):
        list(module.load_parser(f"{name}.fcfg", trace=2).parse(words))
    theirs, ours = re.split(r"(?m)^(?=\|\.\w)", capsys.readouterr().out)[1:]
    assert ours == theirs and len(ours.splitlines()) > 15


def test_arguments_come_in_nltks_order():
    grammar = nltk.grammar.FeatureGrammar.fromstring(AGREEMENT)
    words = "the dog doesn't walk".split()
    parser = ucp.nltk.FeatureChartParser(grammar, nltk.parse.featurechart.TD_FEATURE_STRATEGY, 20, FeatureChart, max_time=1)
    chart = parser.chart_parse(words)
    assert len(list(chart.parses(start=grammar.start()))) == 1
    assert chart.edges()[4].dot() == 0 and pickle.loads(pickle.dumps(parser)).chart_parse(words).edges() == chart.edges()
    plain = ucp.nltk.ChartParser(CATALAN, nltk.parse.chart.BU_STRATEGY, 0, 50, True, nltk.parse.chart.Chart, None)
    assert len(plain.parse_all("aaa")) == 2 == len(ucp.nltk.InsideChartParser(CATALAN, 0, 0).parse_all("aaa"))
    assert ucp.nltk.ViterbiParser(CATALAN, 0, None).parse_one("aa").prob() == 0.25 * 0.75 * 0.75


def test_the_likeliest_tree_comes_at_once_however_many_there_are():
    trees = pickle.loads(pickle.dumps(ucp.nltk.InsideChartParser(CATALAN))).parse(["a"] * 40)
    assert next(trees).prob() == pytest.approx(0.25**39 * 0.75**40)
    with pytest.raises(ValueError, match="too many to sort"):
        next(trees)


def test_a_tiny_or_zero_probability_and_any_word_are_taken():
    start = nltk.Nonterminal("S (top)")
    rules = [(["(", 7], 1e-30), (["never"], 0.0), (["a b"], 1.0)]
    grammar = nltk.PCFG(start, [nltk.ProbabilisticProduction(start, words, prob=own) for words, own in rules])
    for words, _ in rules:
        assert ucp.nltk.ViterbiParser(grammar).parse_all(words) == nltk.ViterbiParser(grammar).parse_all(words) != []


def test_probabilistic_traces_show_rules(capsys):
    ucp.nltk.ViterbiParser(CATALAN, trace=2).parse_all("aa")
    assert capsys.readouterr().out.splitlines()[-1] == "   Insert: |==| S -> S S [0.25]"
    ucp.nltk.InsideChartParser(CATALAN, trace=1).parse_all("aa")
    assert re.search(r"\[0:2\] S  -> S S \* +\[0.140625\]", capsys.readouterr().out)


def test_cooper_storage_gets_its_variables(published, monkeypatch):
    monkeypatch.setattr(nltk.data, "path", [str(published)])
    trees = []
    for module, chart_class in [(ucp.nltk, ucp.nltk.InstantiateVarsChart), (nltk, nltk.parse.featurechart.InstantiateVarsChart)]:
        monkeypatch.setattr(nltk.sem.logic._counter, "_value", 0)
        trees += module.load_parser("storage.fcfg", chart_class=chart_class).parse("every girl chases a dog".split())
    tree, of_nltk = trees
    assert str(tree) == str(of_nltk)
    store = cooper_storage.CooperStore(tree.label()["SEM"])
    store.s_retrieve()
    expected = ["exists y.(dog(y) & all x.(girl(x) -> chase(x,y)))", "all x.(girl(x) -> exists y.(dog(y) & chase(x,y)))"]
    assert [it for it in map(nltk.sem.Expression.fromstring, expected) if it not in store.readings] == []


def test_why_speaks_in_the_users_terms():
    parser = ucp.nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(AGREEMENT))
    assert "NP[NUM=?n] -> Det[NUM=?n] N[NUM=?n]" in str(parser.chart_parse("these dog doesn't walk".split()).chart.why())
    answer = str(parser.chart_parse("the dog doesn't".split()).chart.why())
    assert """VP[NUM=sg, +FIN] -> "doesn't" 'walk'""" in answer and """VP -> "doesn't" * 'walk'""" in answer


def test_discourse_structures_are_refused_once_by_name():
    text = "S[SEM=<?a(?b)>] -> A[SEM=?a] B[SEM=?b]\nA[SEM=<\\P.(DRS([x],[])+P(x))>] -> 'a'\nB[SEM=<\\x.DRS([],[dog(x)])>] -> 'b'"
    grammar = nltk.grammar.FeatureGrammar.fromstring(text, logic_parser=nltk.sem.drt.DrtParser())
    for load in (lambda: ucp.Grammar.from_string(text, "fcfg"), lambda: ucp.nltk.FeatureChartParser(grammar)):
        with pytest.raises(ucp.GrammarError, match="DRT") as raised:
            load()
        assert [it.location.line for it in raised.value.diagnostics] == [2]


def test_every_classic_algorithm_gives_the_trees_and_its_steps(root):
    grammar = ucp.Grammar.from_string("S -> A S | A\nA -> 'a' | '(' S ')' | 'a' 'a'", "cfg")
    expected = sorted(map(repr, ucp.Parser(grammar).parse("( a a )").trees()))
    for algorithm in ["earley", "kilbury-earley", "left-corner", "cky", "head-corner", "top-down", "shift-reduce"]:
        classic = ucp.Classic(grammar, algorithm)
        parse = classic.parse("( a a )".split())
        assert (parse.count, sorted(map(repr, parse.trees))) == (2, expected) and len(classic.steps("( a a )")) > 5
    with pytest.raises(ucp.GrammarError, match='algorithm="earley"'):
        ucp.Classic(ucp.Grammar.load(root / "rules/papa.cfg"), "top-down")
    bits, tree = ucp.Classic(ucp.Grammar.from_string("S -> 'a' [0.25] | 'b' [0.75]", "pcfg"), "cky").best("a")
    assert (bits, repr(tree)) == (2.0, "(S a)")


@pytest.mark.parametrize("start", ["", "\ufeff", "😀 Hej.\r\n\r\n", "A\u030a, hej.\r\r", "Hej.\x0c\u2028\n\n"])
def test_a_suggestion_can_be_applied_to_the_string(start):
    checker, text = ucp.Checker(ucp.Grammar.swedish(installed_lexicon=False)), start + "Vi bor i ett stor hus."
    for (finding,) in (checker.check(text), *checker.check_many([text])):
        assert text[: finding.start] + finding.suggestions[0] + text[finding.end :] == start + "Vi bor i ett stort hus."
    assert checker.fix(text) == start + "Vi bor i ett stort hus."


def test_edits_leave_markup_alone(tmp_path):
    checker = ucp.Checker(ucp.Grammar.swedish(installed_lexicon=False))
    text = '<meta charset="latin1"><p>Vi bor på en <b>stor</b> hus.'
    (finding,) = checker.check(text, markup="html")
    assert [(text[it.start : it.end], it.text) for it in finding.edits] == [("en", "ett"), ("stor", "stort")]
    assert checker.fix(text, markup="html") == text.replace("en <b>stor", "ett <b>stort")
    (tmp_path / "page").write_bytes("<p>Vi såg en <b>stor</b> hus.".encode("mac-roman"))
    (finding,) = checker.check_file(tmp_path / "page", markup="html", encoding="macintosh")
    assert (finding.sentence, finding.start, finding.edits[1].location.column) == ("Vi såg en stor hus.", None, 17)


def test_errors_name_arguments_and_no_flags():
    with pytest.raises(ucp.ParseError, match="raise the limit with `max_edges`") as raised:
        ucp.Parser(ucp.Grammar.from_string("S -> S S | 'a'", "cfg"), max_edges=3).parse("a a a")
    assert "--" not in "".join(raised.value.diagnostic.hints)


def test_each_flag_that_the_library_names_is_known(root):
    """So that a new message with a flag gets its argument here."""
    only_for_commands = {"--best", "--dictionary", "--force", "--format", "--input", "--language", "--lines", "--max-entries"}
    modules = ["cfg", "check", "diff", "document", "engine", "grammar", "import", "input", "model", "report", "source", "why"]
    lines = (line for it in modules for path in (root / "src" / it).rglob("*.rs") for line in path.read_text().splitlines())
    flags = {flag for line in lines if "//" not in line for flag in re.findall(r"[`\"](--[a-z-]*[a-z])\b(?!-)", line)}
    assert len(flags) > 12 and flags - only_for_commands - set(ARGUMENTS) == set()


def test_a_variable_may_hold_a_structure_with_a_term(capsys):
    grammar = nltk.grammar.FeatureGrammar.fromstring("% start S\nS[A=?s] -> V[A=?s]\nV[A=[B=<k>, C=(x, y)]] -> 'a'")
    chart = ucp.nltk.FeatureChartParser(grammar).chart_parse(["a"])
    assert pickle.loads(pickle.dumps(chart)).edges() == nltk.FeatureChartParser(grammar).chart_parse(["a"]).edges()


def test_two_rules_that_become_one_are_traced_once(capsys):
    grammar = nltk.grammar.FeatureGrammar.fromstring("% start S\nS[N=?n] -> A[N=?n] A[N=?n]\nS[N=p] -> A[N=p] A[N=p]\nA[N=p] -> 'a'")
    for module in (nltk.parse, ucp.nltk):
        module.FeatureEarleyChartParser(grammar, trace=1).chart_parse(["a", "a"])
    theirs, ours = re.split(r"(?m)^(?=\|\. +a)", capsys.readouterr().out)[1:]
    assert ours == theirs


def test_chart_rules_of_ones_own_are_not_passed_over_in_silence():
    with pytest.warns(UserWarning, match="chart rules of your own"):
        parser = ucp.nltk.ChartParser(CATALAN, [nltk.parse.chart.LeafInitRule()])
    with pytest.raises(ValueError, match="chart rules of your own"):
        parser.chart_parse("aa").edges()


def test_a_treebanks_labels_keep_their_names():
    tree = nltk.Tree.fromstring("(S (NP-SBJ (PRP$ my) (-NONE- *)) (VP runs) (. .) ('' '') (# #) (A->B|C x))")
    grammar = ucp.nltk.induce_pcfg(nltk.Nonterminal("S"), tree.productions())
    parser = ucp.nltk.ChartParser(grammar)
    assert parser.parse_one(tree.leaves()) == tree and isinstance(parser, nltk.ChartParser)
    assert parser.chart_parse(["my"]).chart.why("PRP$").exists


def test_a_no_break_space_is_kept():
    checker = ucp.Checker(ucp.Grammar.swedish(installed_lexicon=False))
    assert checker.fix("Vi har ett\u00a0stor\u00a0hus.") == "Vi har ett\u00a0stort\u00a0hus."
