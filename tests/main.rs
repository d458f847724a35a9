//! All the tests of this folder, as one program: each further program would be compiled and linked apart.

mod common;

mod agenda;
mod algorithms_agree;
mod architecture;
mod best_analysis;
mod budgets;
mod c_interface;
mod cases;
mod declarative;
mod dependencies;
mod distinct_trees;
mod docs;
mod documents;
mod export;
mod hostile_input;
mod hostile_protocols;
mod language_files;
mod layout;
mod library;
mod lookahead;
#[cfg(unix)]
mod losing_nothing;
mod lsp_grammars;
mod lsp_prose;
mod misreads;
#[cfg(unix)]
mod models;
mod new_language;
mod newspaper;
mod nltk;
mod outline_declarations;
mod plan_memory;
mod projects;
mod real_files;
mod release;
mod release_d7109f5;
mod repeated_tasks;
mod runaways;
mod serve;
mod shortcuts;
mod spelling;
mod swedish;
mod swedish_grammar;
mod swedish_names;
mod tools;
mod ucp2;
mod variants;
mod why_mutations;
mod why_swedish;
mod writers;

#[test]
fn every_file_of_tests_is_listed_here() {
    let listed = include_str!("main.rs");
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if let Some(module) = name.strip_suffix(".rs").filter(|&module| module != "main") {
            assert!(listed.contains(&format!("\nmod {module};")), "tests/main.rs lacks `mod {module};`");
        }
    }
}
