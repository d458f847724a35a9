//! The files of a language as people save and type them: settings, weights, Hunspell's files and word lists.

use crate::common::ucp_in;

const FILES: [(&str, &str); 9] = [
    (
        "g.toml",
        "version = 1\ngrammar = 'g.grm'\nlexicons = ['g.tsv']\nweights = 'g.weights'\n\
         import.hunspell.classes = 'g.classes'\n",
    ),
    ("g.grm", "defrule unused { cost 1 }\n"),
    ("g.codes", ":N\nÅ !\n:V\nÖ !\n"),
    ("g.tsv", "%guess unknown Å\nbär\tbär\tÅ Ö\n"),
    ("g.weights", "5 Ö\n9 Ö träd bär\n"),
    ("g.classes", "%class /Ä\nÄ *än if /Ä -> Å as *å\n~ d>det -> Ö\n"),
    ("g.aff", "SFX Ä Y 1\nSFX Ä 0 än [^å]\n"),
    ("g.dic", "3\nträd/Ä\nträdet\nblåbär\n"),
    ("g.words", "# Våra ord\nblåbärr\n"),
];
const TEXT: &str = "bär trädän trädet blåbärr bllåbär blåbbär";

/// All that is printed as the dictionary is imported and used, when `name` has these bytes.
fn output_with(name: &str, bytes: impl AsRef<[u8]>) -> String {
    output_with_all(&[(name, bytes.as_ref())], "")
}

fn output_with_all(files: &[(&str, &[u8])], flags: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in FILES.map(|(name, text)| (name, text.as_bytes())).iter().chain(files) {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let mut output = String::new();
    for command in [
        "lexicon import --from hunspell --dictionary g.dic -o out",
        "parse --lexicon out -f chart",
        "check --lexicon out --words g.words -f short",
    ] {
        let command = format!("{command} -l g.toml{flags}");
        let ran = ucp_in(folder.path(), &command.split(' ').collect::<Vec<_>>(), TEXT);
        output.extend([ran.stdout, ran.stderr]);
    }
    output
}

#[test]
fn each_file_reads_the_same_however_it_is_saved() {
    let clean = output_with_all(&[], "");
    assert!(clean.contains("cost = 9") && clean.contains("lem = 'trädå"), "{clean}");
    assert!(clean.contains("`blåbbär`") && !clean.contains("`blåbärr`:"), "{clean}");
    for (name, text) in FILES {
        let saved: [Vec<u8>; 6] = [
            format!("\u{feff}{text}").into(),
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.chars().map(|letter| letter as u8).collect(),
            text.replace('\n', " \r").into(),
            text.replace('å', "a\u{30a}").replace('Ä', "A\u{308}").into(),
            text.replace(' ', "\t").into(),
        ];
        for (index, bytes) in saved.iter().enumerate().filter(|&(index, _)| (name, index) != ("g.tsv", 5)) {
            assert_eq!(output_with(name, bytes), clean, "{name}, variant {index}");
        }
    }
}

#[test]
fn what_stands_around_a_word_is_no_part_of_it() {
    let clean = output_with_all(&[], "");
    for (name, text) in [
        ("g.words", "\"ord\",\"blåbärr\"\n"),
        ("g.words", "blåbärr # men inte blåbbär\n"),
        ("g.words", "ord\n\u{feff}blå\u{ad}bärr\u{200b}\n"),
        ("g.words", "OOoUserDict1\nlang: sv-SE\ntype: positive\n---\nblå=bärr\n"),
        ("g.dic", "3\nträd /Ä\nträdet\nblåbär\n"),
    ] {
        assert_eq!(output_with(name, text), clean, "{text}");
    }
}

#[test]
fn what_would_be_misread_is_named() {
    for (name, text, cause) in [
        ("g.words", "PK\x03\x04 a workbook\0", "not plain text"),
        ("g.words", "OOoUserDict1\nlang: sv-SE\ntype: negative\n---\nblåbärr\n", "words that are wrong"),
        ("g.tsv", "bär\tbär\tÅ\tvanlig\n", "name the columns in a header"),
        ("g.tsv", "bär Å\n", "put tabs between them"),
        ("g.weights", "5 Ö bär\n  2,5 Å\n", "a whole number"),
        ("g.weights", "5 Ö | Å\n", "no spaces around"),
        ("g.weights", "5 Ö bär, träd\n", "only white space"),
        ("g.classes", "%class /Ä\nÄB -> Å\n", "expected a flag"),
        ("g.aff", "SFX Ä Y 3\nSFX Ä 0 än .\n", "lacks 2 of its rules"),
        ("g.aff", "", "defines none of the flags"),
        ("g.aff", "<html>Not found</html>\n", "defines none of the flags"),
        ("g.toml", "", "start the file with `version = 1`"),
        ("g.toml", "version =\u{a0}1\n", "no-break space"),
        ("g.toml", "version = 1\ngrammar = “g.grm”\n", "curly quotes"),
        ("g.toml", "version = 1\ngrammar = \"rules\\g.grm\"\n", "write a path with `/`"),
    ] {
        let output = output_with(name, text);
        assert!(output.contains(cause), "{text}: {output}");
    }
}

#[test]
fn a_dictionary_is_read_in_the_encoding_that_it_names() {
    let output = |affixes: &str, flags| {
        output_with_all(&[("g.aff", affixes.as_bytes()), ("g.dic", b"1\nbl\x8cb\x8ar\n")], flags)
    };
    for (affixes, flags) in [("SET macintosh # old\rTRY a\r", ""), ("SET APPLE\n", " --encoding macintosh")] {
        assert!(output(affixes, flags).contains("wrote"), "{affixes}");
    }
    assert!(output("SET APPLE\n", "").contains("the encoding `APPLE`, which is not known"));
}

#[test]
fn affixes_that_multiply_meet_the_limit() {
    let rules = |kind: &str, added: &str| format!("{kind} Y 2000\n") + &format!("{kind} 0 {added} .\n").repeat(2000);
    let affixes = rules("SFX Ä", "a/ÄB") + &rules("PFX B", "o");
    let output = output_with_all(&[("g.aff", affixes.as_bytes()), ("g.dic", "1\nträd/ÄB\n".as_bytes())], "");
    assert!(output.contains("has more than 6000000 forms"), "{output}");
}
