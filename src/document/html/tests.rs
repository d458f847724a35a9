use proptest::prelude::*;

use crate::document::Markup::Html;
use crate::document::testing::*;
use crate::document::{Document, Markup};
use crate::source::Source;

#[test]
fn blocks_end_sentences_and_inline_markup_is_transparent() {
    assert_outlines(
        Html,
        &[
            ("<!DOCTYPE html><title>Ett</title><P>Två<p><b>H</b>us <a href='>'>här</a>", "Ett | Två | Hus här"),
            ("<table><tr><td>a<td>b</table><select><option>c<option>d</select>", "a | b | c | d"),
            ("en<br>bil<br/>Ny rad", "en bil | Ny rad"),
            ("sam<wbr>man&shy;satt, 1 < 2 &amp; <!-- nej --> så", "sammansatt, 1 < 2 & så"),
            ("<a>Hem</a><a>Om</a> en <x-y>bil</x-y>", "Hem | Om en bil"),
            (
                "sa <q>hej</q><sup><a>[1]</a></sup> <del>en</del><ins>ett</ins> nytt <del>hus</del>",
                "sa “hej” ett nytt hus",
            ),
            ("<ruby>bas<rp>(<rt>uttal<rp>)</ruby> kvar", "bas kvar"),
        ],
    );
}

#[test]
fn code_and_maths_are_names_or_left_out() {
    assert_outlines(
        Html,
        &[
            ("a <code>b. <i>C</i> </code>d <img src=x> \\(x<y\\) <span translate=no>e</span>", "a N d N N N"),
            ("a<script>if (a<b) '<p>'</SCRIPT><pre>b</pre>c <script src='x'/> d", "a | c d"),
            ("<html translate=no>a {{ b }} {% if c %}d{% endif %} <?php e ?> <fil>", "a N d N N"),
        ],
    );
}

#[test]
fn languages_are_inherited() {
    assert_outlines(
        Html,
        &[
            ("<ul><li lang=en>one<li>två ord</ul><p xml:lang=en>two<p>tre", "två ord | tre"),
            ("<div lang=en>one<p lang=sv-FI>två ord</div>tre", "två ord | tre"),
            ("Filmen <i lang=en>Help!</i> är bra <i lang=en>Yes.</i> Så", "Filmen N är bra N | Så"),
            ("<html lang='{{ lang }}'>ord", "ord"),
        ],
    );
    let page = "<html lang=en>\n<p>Ett ord";
    assert_warning(Html, page, "", "2:4 all of the text is marked as another language (`en`)");
    assert_eq!(outline(&Document::from_text(Source::new("test", page), Html, None)), "Ett ord");
}

#[test]
fn what_is_never_closed_hides_nothing_in_silence() {
    assert_warning(Html, "<p>a <code>b<p>c <code>d</code>", "a b | c N", "1:6 this `<code>` is never closed");
    assert_warning(Html, "a <!-- b", "a -- b", "1:3 this comment is never closed");
    assert_warning(Html, "a <a href=\"x>b</a> c", "a b c", "1:3 a quotation mark");
    assert_warning(Html, "<p>a <b c</p>", "a", "1:6 this tag runs on");
}

#[test]
fn entities_and_decomposed_letters_are_placed() {
    let document = read(Html, "<p>p&aring; r&#228;tt sp&aringr, a\u{30a}ter</p>");
    assert_eq!(written(&document, "på"), "p&aring;");
    assert_eq!(written(&document, "tt spå"), "tt sp&aring");
    assert_eq!(written(&document, "åter"), "a\u{30a}ter");
}

#[test]
fn extensions_and_declarations_are_read() {
    assert_eq!(Markup::of("a/INDEX.HTM"), Some(Html));
    let declared = |start: &str| Html.declared_encoding(start.as_bytes()).map(|encoding| encoding.name());
    assert_eq!(declared("<!-- <meta charset=koi8-r> --><META CHARSET=latin1>"), Some("windows-1252"));
    assert_eq!(declared("<meta http-equiv=content-type content='text/html; charset=UTF-16'>"), Some("UTF-8"));
    assert_eq!(declared("<?xml version='1.0' encoding='ISO-8859-15'?>"), Some("ISO-8859-15"));
    assert_eq!(declared("<p>charset=latin1"), None);
}

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "<", ">", "</", "/>", "<p>", "</p>", "<li>", "<code>", "</code>", "<q>", "<sup>", "</sup>", "<del>", "<ins>",
    "<i lang=en>", "</i>", "<a b=\"", "\"", "<a ", "<x>", "</x>", "<!--", "-->", "<script>", "</script>", "&", "&aring",
    "&#", ";", "\\(", "\\)", "$$", "{{", "}}", "{%", "%}", "{% comment %}", "<?=", "?>", "<![CDATA[", "]]>", "<br>",
];

#[test]
fn long_runs_take_linear_time() {
    read_long_runs(Html, FRAGMENTS);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_text_is_read_and_placed(text in soup(FRAGMENTS)) {
        assert_places(&read(Html, &text));
    }
}
