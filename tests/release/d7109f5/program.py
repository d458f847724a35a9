"""A program written against the Python package of commit d7109f5. It names every public item of that release."""

import subprocess
import sys
import warnings
from collections.abc import Callable
from pathlib import Path

import nltk

import ucp
from ucp.nltk import ChartParser, FeatureChartParser, ParsedChart

FOLDER = Path(__file__).parent
WRONG = "En bra hus"


def tiny() -> ucp.Grammar:
    return ucp.Grammar.load(FOLDER / "given/tiny.toml", lexicons=[FOLDER / "written/tiny.lexicon"], encoding="utf-8")


def raised(work: Callable[[], object]) -> ucp.Error:
    try:
        work()
    except ucp.Error as error:
        return error
    raise AssertionError("nothing was raised")


def a_chart_is_walked() -> None:
    grammar = tiny()
    parser = ucp.Parser(grammar, agenda="stack", max_steps=10**6, max_depth=50, max_edges=100, max_memory_mb=10)
    chart: ucp.Chart = parser.parse(WRONG)
    assert parser.grammar is grammar and (chart.words, chart.count) == (["En", "bra", "hus"], 2)
    phrase: ucp.Edge = chart.parses[0]
    assert (phrase.start, phrase.stop, phrase.is_active, phrase.label, phrase.rule) == (0, 3, False, "np", None)
    assert (phrase.features, phrase.meaning) == ({"phr.cat": "np"}, None)
    assert chart.edge(phrase.number) == chart.report[0] and phrase in set(chart.edges)
    error: ucp.MarkedError = chart.errors[0]
    assert (error.code, error.message, error.start, error.stop) == ("gender", "the genders differ", 0, 3)
    tree: ucp.Tree = next(chart.trees())
    assert (tree.label, tree.edge, len(tree.children), tree.leaves()) == ("np", phrase.number, 3, chart.words)
    assert [it.role for it in tree.subtrees()] == [None, "determiner", "modifier", "head"]
    assert repr(tree) == "(np (ART En) (ADJ bra) (NOUN hus))"
    assert str(chart) == chart.format("report", max_trees=100) and chart.format("count") == "2\n"
    assert chart.diff(chart.format("json"), passive_only=True, ignore=["lem"], counts=True) == ""
    assert chart.diff(parser.parse_codes("(#(en AU) #(bil NU))")) != ""
    assert "<html" in chart.html() and chart._repr_html_().startswith("<iframe")


def many_sentences_are_parsed() -> None:
    parser = ucp.Parser(ucp.Grammar.load(FOLDER / "given/pairs.cfg", start="S", strategy="top-down"))
    assert parser.count_many(["a a a", ["a"] * 4], threads=2) == [2, 5]
    assert [it.count for it in parser.parse_many(["a", "b"], threads=1) if isinstance(it, ucp.Chart)] == [1, 0]
    assert len(ucp.Parser(tiny()).parse_text("Ett hus. En **bil**.", markup="markdown", threads=2)) == 2
    meanings = ucp.Parser(ucp.Grammar.load(FOLDER / "given/meanings.fcfg")).parse(["Kim", "runs"])
    assert list(meanings.meanings()) == ["run(kim)"] and next(meanings.nltk_trees()).leaves() == ["Kim", "runs"]


def a_parse_is_explained() -> None:
    parser = ucp.Parser(tiny())
    assert "cost 8" in parser.trace(WRONG, events=["trace"], rules=["rest"], span=(0, 3), format="text")
    missing: ucp.Answer = parser.why(WRONG, want="np", span=(0, 2))
    assert not missing.exists and missing.notes and missing.entries[0]["rule"] in missing.text
    assert parser.parse(WRONG).why("np", span=WRONG).derivation[0]["label"] == "np"
    assert parser.why(WRONG, error="gender").exists


def a_text_is_checked() -> None:
    checker = ucp.Checker(tiny(), disable=["spelling"])
    finding: ucp.Finding = checker.check("En **bra** hus", markup="markdown")[0]
    place = ucp.Location(finding.location.file, line=1, column=1, end_line=1, end_column=15)
    assert (finding.code, finding.message, finding.location) == ("gender", "the genders differ", place)
    assert (finding.words, finding.sentence, finding.suggestions) == (WRONG, WRONG, ["Ett bra hus"])
    assert ucp.Finding("a", "b", "c", "d", [], place).location is place and str(place).endswith(":1:1")
    assert checker.check_file(FOLDER / "corpus/prose.text")[0].words == WRONG
    assert [len(it) for it in checker.check_many([WRONG, "Ett hus"], markup="plain", threads=2)] == [1, 0]
    swedish = ucp.Grammar.swedish(lexicons=[], word_lists=[FOLDER / "given/own.words"], installed_lexicon=False)
    assert ucp.Checker(swedish).check("Vi bor i ett stor hus.")[0].code == "np-gender"
    assert ucp.Checker().check("Hon sover.") == []


def faults_are_data() -> None:
    error = raised(lambda: ucp.Grammar.from_string("defrule np { tial }", "grm", codes=""))
    first: ucp.Diagnostic = error.diagnostic
    assert isinstance(error, ucp.GrammarError) and error.diagnostics == [first] and str(error) == first.text
    assert (first.severity, first.message, first.hints, first.notes) == ("error", "no rule is named `tial`", [], [])
    assert first.location is not None and first.location.column == 14
    grammar = ucp.Grammar.load(FOLDER / "given/tiny.grm", codes=FOLDER / "given/tiny.codes")
    assert grammar.warnings == [] and ucp.Grammar.from_string("defrule unused { store }", "grm", codes="").lint()
    assert isinstance(raised(lambda: ucp.Parser(grammar).parse_codes("((AU)")), ucp.InputError)
    assert isinstance(raised(lambda: ucp.Parser(grammar, max_steps=1).parse("((AU) (NU))")), ucp.ParseError)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ucp.Parser(grammar, max_steps=1).trace("((AU) (NU))")
    assert isinstance(caught[0].message, ucp.UcpWarning) and "limit" in caught[0].message.diagnostic.message


def nltk_is_stood_in_for() -> None:
    grammar = nltk.CFG.fromstring("S -> S S | 'a'")
    parser, words = ChartParser(grammar, trace=0), ["a", "a", "a"]
    assert parser.grammar() is grammar and parser.parse_one(words) in parser.parse_all(words)
    assert [len(list(trees)) for trees in parser.parse_sents([words, ["a"]])] == [2, 1]
    parsed: ParsedChart = parser.chart_parse(words)
    assert (parsed.leaves(), parsed.num_leaves(), parsed.chart.count) == (tuple(words), 3, 2)
    assert len(list(parsed.parses(grammar.start()))) == 2
    features = nltk.grammar.FeatureGrammar.fromstring((FOLDER / "given/meanings.fcfg").read_text())
    assert str(next(FeatureChartParser(features).parse(["Kim", "runs"])).label()["SEM"]) == "run(kim)"


def the_command_runs() -> None:
    ran = subprocess.run([sys.executable, "-m", "ucp", "--version"], capture_output=True, text=True, check=True)
    assert ran.stdout == f"ucp {ucp.__version__}\n"


if __name__ == "__main__":
    a_chart_is_walked()
    many_sentences_are_parsed()
    a_parse_is_explained()
    a_text_is_checked()
    faults_are_data()
    nltk_is_stood_in_for()
    the_command_runs()
    print("done")
