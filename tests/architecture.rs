//! The modules keep to the order of the table in docs/architecture.md.

use std::path::Path;

use crate::common;

const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src");

/// The modules of each row, from the top.
fn rows() -> Vec<Vec<String>> {
    let page = common::read("docs/architecture.md");
    let table = page.lines().skip_while(|line| !line.starts_with("| Module")).skip(2).take_while(|it| !it.is_empty());
    let names = |row: &str| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2).map(str::to_owned).collect();
    table.map(names).collect()
}

#[test]
fn each_module_uses_only_its_own_row_and_those_above() {
    let rows = rows();
    let row_of = |name: &str| rows.iter().position(|row| row.iter().any(|own| own == name));
    let mut uses = 0;
    for path in common::files_under(SOURCE.into(), "rs") {
        let top = Path::new(path.strip_prefix(SOURCE).unwrap().iter().next().unwrap());
        let module = top.file_stem().unwrap().to_str().unwrap();
        if matches!(module, "lib" | "main") {
            continue;
        }
        let own_row = row_of(module).unwrap_or_else(|| panic!("the table lacks `{module}`"));
        let text = std::fs::read_to_string(&path).unwrap();
        for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
            for used in
                line.split("crate::").skip(1).filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric()).next())
            {
                assert!(row_of(used).is_some_and(|row| row <= own_row), "{} uses `{used}`", path.display());
                uses += 1;
            }
        }
    }
    assert!(uses > 100, "only {uses} uses were seen");
}
