use std::io::{Cursor, Write};

use proptest::prelude::*;
use zip::write::SimpleFileOptions;

use super::package::LARGEST_XML;
use crate::document::testing::*;
use crate::document::{Document, Markup};

const WORD: &str = "xmlns='http://schemas.openxmlformats.org/wordprocessingml/2006/main' \
                    xmlns:m='http://schemas.openxmlformats.org/officeDocument/2006/math' \
                    xmlns:mc='http://schemas.openxmlformats.org/markup-compatibility/2006'";

const OPEN_DOCUMENT: &str = "xmlns='urn:oasis:names:tc:opendocument:xmlns:text:1.0' \
                             xmlns:o='urn:oasis:names:tc:opendocument:xmlns:office:1.0' \
                             xmlns:s='urn:oasis:names:tc:opendocument:xmlns:style:1.0'";

fn archive(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        let options = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        archive.start_file(*name, options).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn docx(body: &str) -> Vec<u8> {
    let styles = "<docDefaults><lang val='en-US'/></docDefaults>\
                  <style styleId='A'><rPr><lang val='de-DE'/></rPr></style><style styleId='B'><basedOn val='A'/></style>\
                  <style styleId='C'><name val='HTML Code'/></style>";
    let notes = "<footnote type='separator'><p/></footnote><footnote><p><r><t>En not</t></r></p></footnote>";
    archive(&[
        ("_rels/.rels", "<a><b Type='x/officeDocument' Target='/w/main.xml'/></a>"),
        (
            "w/_rels/main.xml.rels",
            "<a><b Type='x/styles' Target='s.xml'/><b Type='x/footnotes' Target='../n.xml'/></a>",
        ),
        ("w/main.xml", &format!("<document {WORD}><body>{body}</body></document>")),
        ("w/s.xml", &format!("<styles {WORD}>{styles}</styles>")),
        ("n.xml", &format!("<footnotes {WORD}>{notes}</footnotes>")),
    ])
}

fn odt(body: &str) -> Vec<u8> {
    let styles = "<s:default-style family='paragraph'><s:text-properties language='en'/></s:default-style>\
                  <s:style name='en' family='text'><s:text-properties language='en'/></s:style>\
                  <s:style name='de' family='text'><s:text-properties language='de'/></s:style>\
                  <o:master-styles><p>Sidhuvud</p></o:master-styles>";
    archive(&[
        ("content.xml", &format!("<o:content {OPEN_DOCUMENT}><o:body><o:text>{body}</o:text></o:body></o:content>")),
        ("styles.xml", &format!("<o:styles {OPEN_DOCUMENT}>{styles}</o:styles>")),
    ])
}

fn open(bytes: &[u8], markup: Markup) -> Result<Document, String> {
    Document::from_archive("test", bytes, markup, Some("sv")).map_err(|error| error.message().to_owned())
}

#[test]
fn a_docx_has_one_line_for_each_paragraph() {
    let text_box = "<p><r><t>Ruta</t></r></p>";
    let body = format!(
        "<p><pPr><tabs><tab/></tabs></pPr><r><t>H</t></r><del><r><delText>x</delText></r></del>\
         <ins><r><t>us &amp; e</t><noBreakHyphen/><t>post</t></r></ins><r><rPr><vanish/></rPr><t>x</t></r></p><p/>\
         <p><r><t>sid </t><fldChar fldCharType='begin'/><instrText>PAGE</instrText><fldChar fldCharType='separate'/>\
         <t>1</t><fldChar fldCharType='end'/><mc:Choice>{text_box}</mc:Choice><mc:Fallback>{text_box}</mc:Fallback>\
         <tab/></r><m:oMath><m:t>x</m:t></m:oMath></p>\
         <p><r><rPr><lang val='en-GB'/></rPr><t>ett </t></r><r><rPr><rStyle val='B'/></rPr><t>zwei </t></r>\
         <r><t>och </t></r><r><rPr><rStyle val='C'/></rPr><t>kod</t></r></p>"
    );
    let document = open(&docx(&body), Markup::Docx).unwrap();
    assert_eq!(document.file.text, "Hus & e-post\n\nsid 1\t\u{fffc}\nett zwei och kod\nRuta\nEn not\n");
    assert_eq!(outline(&document), "Hus & e-post | sid 1 | ett N och N | Ruta | En not");
    assert_places(&document);
}

#[test]
fn an_odt_has_one_line_for_each_paragraph() {
    let body = "<tracked-changes><p>x</p></tracked-changes><h> Ru\u{ad}<span>brik</span></h><p/>\
                <p>en<note><note-citation>1</note-citation><note-body><p>En not</p></note-body></note>\n  bil<s c='2'/>\
                <o:annotation><p>x</p></o:annotation><span style-name='en'>ett</span> <span style-name='de'>zwei</span> \
                och <span style-name='Source_20_Text'>kod</span></p>";
    let document = open(&odt(body), Markup::Odt).unwrap();
    assert_eq!(document.file.text, "Ru\u{ad}brik\n\nen bil  ett zwei och kod\nEn not\nSidhuvud\n");
    assert_eq!(outline(&document), "Rubrik | en bil ett N och N | En not | Sidhuvud");
    assert_eq!(written(&document, "Rubrik"), "Ru\u{ad}brik");
}

#[test]
fn an_archive_that_cannot_be_read_is_named_with_the_cause() {
    let too_large = archive(&[("content.xml", &" ".repeat(LARGEST_XML as usize + 1))]);
    for (bytes, markup, cause) in [
        (&b"text"[..], Markup::Docx, "not a zip archive"),
        (b"\xd0\xcf\x11\xe0", Markup::Docx, "encrypted"),
        (&docx("")[..100], Markup::Docx, "damaged"),
        (&docx("<p>"), Markup::Docx, "w/main.xml in it is damaged"),
        (&odt(""), Markup::Docx, "not a Word document"),
        (&docx(""), Markup::Odt, "not an OpenDocument text"),
        (&archive(&[("META-INF/manifest.xml", "<encryption-data/>")]), Markup::Odt, "encrypted"),
        (&too_large, Markup::Odt, "more than 64 MB"),
    ] {
        let error = open(bytes, markup).err().unwrap();
        assert!(error.starts_with("cannot read test: ") && error.contains(cause), "{error}");
    }
}

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "<r><t>z å</t></r>", "<r><t>\n</t><br/></r>", "<p>z</p>", "<p/>", "<tab/>", "<s c='99'/>", "&#13;", "<sym/>",
    "<rPr><rStyle val='C'/></rPr>", "<rPr><lang val='de'/></rPr>", "<pPr><del/></pPr>", "<altChunk/>", "</p><p>",
    "<span style-name='de'>z.</span>", "<fldChar fldCharType='begin'/>", "<fldChar fldCharType='end'/>",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, ..seeded() })]

    #[test]
    fn any_archive_is_read_and_placed_or_refused(text in soup(FRAGMENTS), damage: prop::sample::Index) {
        let body = format!("<p>{text}</p>");
        for (mut bytes, markup) in [(docx(&body), Markup::Docx), (odt(&body), Markup::Odt)] {
            assert_places(&open(&bytes, markup).unwrap());
            *damage.get_mut(&mut bytes) ^= 0xff;
            if let Ok(document) = open(&bytes, markup) {
                assert_places(&document);
            }
        }
    }
}
