#!/bin/sh
# How written/ and the references in corpus/ were made. Its argument is the ucp of commit b42e276.
ucp=$1
cd "$(dirname "$0")" || exit
grammar="-g given/np.grm -c given/np.codes"

for format in report chart table tree count json xml; do
    $ucp parse $grammar -f $format corpus/codes.input >written/parse.$format
done
$ucp parse $grammar corpus/codes.input --log written/all.log --log-events all >/dev/null
$ucp parse $grammar corpus/codes.input --log written/all.jsonl --log-events all --log-format jsonl >/dev/null
$ucp parse $grammar corpus/codes.input --log written/grammar.log --log-events grammar >/dev/null
$ucp parse $grammar corpus/codes.input --log written/endchart.log --log-events endchart >/dev/null

$ucp lexicon compile given/words.tsv -o written/words.lexicon
$ucp lexicon lookup $grammar --lexicon given/words.tsv en ett bil träd bilträd >written/lookup.tsv
$ucp check $grammar --lexicon written/words.lexicon -f json corpus/prose.text >written/check.json
$ucp check $grammar --tags given/ud.tags -f json given/tagged.conllu >written/tagged.json
$ucp diff written/parse.chart written/parse.json --vertex-offset 1 -f json >written/diff.json
$ucp convert given/tiny.fcfg -o written
$ucp test --update corpus
