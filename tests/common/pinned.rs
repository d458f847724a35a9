//! The files and programs that a release left in tests/release.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// Later releases may add fields to an object, and change nothing else.
fn extends(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(name, old)| new.get(name).is_some_and(|new| extends(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| extends(new, old))
        }
        _ => new == old,
    }
}

/// A folder of them, relative to the top of the project.
pub struct Pinned(pub &'static str);

impl Pinned {
    /// The output of a command that is run in the folder, and must end with this status.
    pub fn ucp(&self, command: &str, status: i32) -> String {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(self.0);
        let ran = super::ucp_in(&folder, &command.split(' ').collect::<Vec<_>>(), "");
        assert_eq!(ran.status, status, "{command}: {}", ran.stderr);
        ran.stdout
    }

    pub fn read(&self, name: &str) -> String {
        super::read(&format!("{}/{name}", self.0))
    }

    /// Both `new` and the file have a JSON object on each line.
    pub fn assert_extends(&self, new: &str, name: &str) {
        let objects = |text: &str| text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()).collect();
        assert!(extends(&objects(new), &objects(&self.read(name))), "{name} is now:\n{new}");
    }

    /// What program.c prints with the release's header, and with today's. Its argument is a file that it may write.
    pub fn outputs_of_c_program(&self) -> [String; 2] {
        let folder = tempfile::tempdir().unwrap();
        // `#include "ucp.h"` finds the old header beside the program, and the new one from anywhere else.
        let (beside_old, elsewhere) = (Path::new(self.0).join("program.c"), folder.path().join("program.c"));
        std::fs::copy(&beside_old, &elsewhere).unwrap();
        [beside_old, elsewhere].map(|source| {
            let program = super::c::compile(&source, "libucp.so");
            super::c::run(Command::new(&program).arg(folder.path().join("log")).env("XDG_DATA_HOME", folder.path()))
        })
    }
}

/// An XML export without the element `best`, which the releases did not write.
pub fn without_best(xml: &str) -> String {
    let is_new = |line: &&str| ["<best ", " <node ", "</best>"].iter().any(|start| line.starts_with(start));
    xml.split_inclusive('\n').filter(|line| !is_new(line)).collect()
}
