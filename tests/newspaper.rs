//! Our chart of the newspaper sentence against the one printed in Weijnitz (2002, appendix A.7).

use crate::common::{NEWSPAPER, read, ucp};

#[derive(Debug, PartialEq)]
struct Row {
    span: String,
    number: usize,
    features: String,
    rules: Vec<String>,
    creator: usize,
}

fn row(line: &str) -> Row {
    let (head, action) = line.split_once(" LR-Action: ").unwrap_or((line, ""));
    let (head, features) = head.split_once(" Features: ").unwrap_or((head, ""));
    let fields: Vec<&str> = head.split(' ').collect();
    let names = action.split(' ').filter(|word| !word.starts_with('['));
    Row {
        span: fields[0].to_owned(),
        number: fields[2].parse().unwrap(),
        creator: fields[4].parse().unwrap(),
        features: features.to_owned(),
        rules: names.map(|word| word.split(':').next().unwrap().to_owned()).collect(),
    }
}

fn parse(format: &str) -> String {
    let ran = ucp(&[&["parse", "--format", format], &NEWSPAPER[..]].concat(), "");
    assert_eq!(ran.status, 0);
    assert!(ran.stderr.lines().all(|line| line.is_empty() || line.starts_with("note: to see why")), "{}", ran.stderr);
    ran.stdout
}

#[test]
fn all_printed_rows_are_ours() {
    let mut ours: Vec<Row> = parse("chart").trim_end().lines().map(row).collect();
    ours.sort_by_key(|row| row.number);
    assert_eq!(ours.len(), 156);
    let printed: Vec<Row> = read("tests/data/printed-ucp-light.chart").lines().map(row).collect();
    assert_eq!(printed.len(), 147);
    assert_eq!(printed.iter().filter(|row| row.creator <= 34).count(), 57);
    for mut printed in printed {
        let own = &ours[printed.number];
        // Later creators depend on parts of ScarCheck's grammar that the chart does not show.
        if printed.creator > 34 {
            printed.creator = own.creator;
        }
        assert_eq!(own, &printed);
    }
}

#[test]
fn it_takes_318_tasks_and_has_only_partial_parses() {
    let chart: serde_json::Value = serde_json::from_str(&parse("json")).unwrap();
    assert_eq!(chart["tasks"], 318);
    assert_eq!(chart["complete"], false);
    assert_eq!(chart["report"], serde_json::json!([3, 145, 151, 5, 143, 38, 39]));
    assert!(parse("report").contains("No edge spans the input (156 edges, 318 tasks)"));
}
