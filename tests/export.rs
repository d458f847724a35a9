//! The XML export, and the viewer that shows it.

mod common;

use common::{NEWSPAPER, ucp, ucp_in};

#[test]
fn an_export_equals_the_printed_chart_and_holds_every_task() {
    let xml = ucp(&[&["parse", "-f", "xml"], &NEWSPAPER[..]].concat(), "").stdout;
    assert_eq!((xml.matches("<edge ").count(), xml.matches("<task ").count()), (156, 318));
    let folder = tempfile::tempdir().unwrap();
    for format in ["chart", "json"] {
        let other = ucp(&[&["parse", "-f", format], &NEWSPAPER[..]].concat(), "").stdout;
        std::fs::write(folder.path().join("other"), other).unwrap();
        let diff = |xml: &str| ucp_in(folder.path(), &["diff", "other", "-"], xml);
        assert_eq!((diff(&xml).status, diff(&xml.replace(">\n", ">")).status), (0, 0));
        assert_eq!(diff(&xml.replace("atom=\"utr\"", "atom=\"neutr\"")).status, 1);
        assert!(diff(&xml[..xml.find("<task ").unwrap()]).stderr.contains("is cut short"));
        assert!(diff(&xml.replace("version=\"1\"", "version=\"2\"")).stderr.contains("version 2"));
    }
}

#[test]
#[ignore = "needs Chromium and Python"]
fn the_viewer_answers_to_clicks_and_keys() {
    let mut python = std::process::Command::new("python3");
    let ran =
        python.args(["tests/viewer.py", env!("CARGO_BIN_EXE_ucp")]).env("XDG_DATA_HOME", "tests").output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
}
