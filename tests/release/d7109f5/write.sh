#!/bin/sh
# How written/ and the references in corpus/ and swedish/ were made. Its argument is the ucp of commit d7109f5.
ucp=$1
cd "$(dirname "$0")" || exit
tiny="-l given/tiny.toml --lexicon written/tiny.lexicon --no-installed-lexicon"

$ucp lexicon import --from hunspell -l given/tiny.toml --dictionary given/tiny.dic -o written/tiny.lexicon
$ucp lexicon lookup $tiny träd bilar hästar hus husen böcker >written/lookup.tsv
for format in report chart tree json xml; do
    $ucp parse $tiny -f $format corpus/prose.text >written/parse.$format
done
$ucp parse $tiny corpus/prose.text --log written/grammar.log --log-events grammar >/dev/null
$ucp check $tiny -f json given/text.md >written/check.json
$ucp check $tiny --words given/own.words -f short given/text.md >written/own-words.short
$ucp why $tiny -f json corpus/prose.text >written/why-built.json
$ucp why $tiny --want np --span "En bra" -f json corpus/prose.text >written/why-missing.json
$ucp convert given/meanings.fcfg -o written
$ucp test --update corpus

# The language server adds to a user's settings, and starts a word list.
rm -f written/project/.ucp-words
cp given/project.toml written/project/.ucp.toml
while read -r message; do
    printf 'Content-Length: %d\r\n\r\n%s' "$(printf %s "$message" | wc -c)" "$message"
done <given/editor.jsonl | (cd written/project && $ucp lsp --no-installed-lexicon >/dev/null)
(cd written/project && $ucp check --lexicon ../tiny.lexicon -f short --markup markdown) <given/text.md >written/project.short

cd swedish || exit
swedish="-l rules/swedish.toml --no-installed-lexicon"
$ucp parse $swedish -f chart short.text >short.chart
$ucp parse $swedish -f tree --max-trees 1 long.text >long.tree
$ucp check $swedish -f json long.text >long.json
