//! Finds a language's Hunspell dictionary, and reads it in its own encoding.

use std::path::{Path, PathBuf};

use super::extension::{Extension, is_extension};
use super::{Language, built_in};
use crate::lexicon::{Hunspell, LexiconBuilder};
use crate::source::{Diagnostic, Encoding, Error, Files, Source, folder_entries};

/// LibreOffice keeps a dictionary some folders down, inside its extension.
const DEEPEST_FOLDER: usize = 4;

/// Where Linux, macOS, Windows and LibreOffice keep dictionaries.
fn usual_folders() -> Vec<PathBuf> {
    let mut folders: Vec<PathBuf> = std::env::var_os("DICPATH").iter().flat_map(std::env::split_paths).collect();
    folders.extend(dirs::data_dir().map(|folder| folder.join("hunspell")));
    folders.extend(dirs::home_dir().map(|folder| folder.join("Library/Spelling")));
    let of_system = [
        "/usr/share/hunspell",
        "/usr/local/share/hunspell",
        "/usr/share/myspell",
        "/Library/Spelling",
        "/opt/homebrew/share/hunspell",
        "/usr/lib/libreoffice/share/extensions",
        "/usr/lib64/libreoffice/share/extensions",
        "/Applications/LibreOffice.app/Contents/Resources/extensions",
    ];
    folders.extend(of_system.map(PathBuf::from));
    let programs = ["ProgramFiles", "ProgramFiles(x86)"].into_iter().filter_map(std::env::var_os);
    folders.extend(programs.map(|folder| Path::new(&folder).join("LibreOffice/share/extensions")));
    let in_opt = folder_entries(Path::new("/opt")).unwrap_or_default().into_iter();
    let offices = in_opt.filter(|folder| folder.to_string_lossy().contains("libreoffice"));
    folders.extend(offices.map(|folder| folder.join("share/extensions")));
    for profile in ["libreoffice", "LibreOffice"] {
        folders.extend(dirs::config_dir().map(|it| it.join(profile).join("4/user/uno_packages/cache/uno_packages")));
    }
    folders
}

fn find_in(folder: &Path, file_name: &str) -> Option<PathBuf> {
    let mut level = vec![folder.to_owned()];
    for _ in 0..DEEPEST_FOLDER {
        if let Some(found) = level.iter().map(|folder| folder.join(file_name)).find(|path| path.is_file()) {
            return Some(found);
        }
        let inside = level.iter().flat_map(|folder| folder_entries(folder).unwrap_or_default());
        level = inside.filter(|path| path.is_dir()).collect();
    }
    None
}

/// An extension, and the name of a dictionary in it if that is given as `de.oxt/de_AT`.
fn in_extension(path: &Path) -> Option<(&Path, Option<&str>)> {
    if is_extension(path) {
        return Some((path, None));
    }
    let name = path.file_name()?.to_str()?;
    path.parent().filter(|parent| is_extension(parent)).map(|parent| (parent, Some(name.trim_end_matches(".dic"))))
}

/// The dictionary that a file stands for. A bare name, such as `da_DK`, is also looked for where they are kept.
pub fn dictionary_path(given: &Path) -> Result<PathBuf, Diagnostic> {
    if in_extension(given).is_some() {
        return Ok(given.to_owned());
    }
    if given.extension().is_some_and(|extension| extension == "dic" || extension == "aff") {
        return Ok(given.with_extension("dic"));
    }
    let mut name = given.as_os_str().to_owned();
    name.push(".dic");
    let installed = || {
        let name = name.to_str().filter(|_| given.components().count() == 1)?;
        usual_folders().iter().find_map(|folder| find_in(folder, name))
    };
    Some(PathBuf::from(&name)).filter(|path| path.exists()).or_else(installed).ok_or_else(|| {
        Diagnostic::error(format!("there is no folder {}, and no file {}", given.display(), name.display()))
    })
}

impl Language {
    /// Its Hunspell dictionary. `given` is a `.dic` file, its `.aff`, their common name, a folder, or an `.oxt` or
    /// `.xpi` file.
    ///
    /// Without it, the folders of `DICPATH`, of the system and of LibreOffice are searched.
    pub fn find_dictionary(&self, given: Option<&Path>) -> Result<PathBuf, Error> {
        if let Some(path) = given.filter(|path| !path.is_dir()) {
            return Ok(dictionary_path(path)?);
        }
        let settings = &self.0.import.hunspell;
        let Some(name) = &settings.name else {
            return Err(Diagnostic::error("this language names no dictionary").hint("pass `--dictionary FILE`").into());
        };
        let folders = given.map_or_else(usual_folders, |folder| vec![folder.to_owned()]);
        folders.iter().find_map(|folder| find_in(folder, &format!("{name}.dic"))).ok_or_else(|| {
            let searched: Vec<String> = folders.iter().map(|folder| folder.display().to_string()).collect();
            let error = Diagnostic::error(format!("the dictionary {name}.dic is not found"))
                .note(format!("it was looked for in {}", searched.join(", ")))
                .hint("add it to LibreOffice, or pass `--dictionary FILE`");
            let packages = settings.package.iter().map(|it| format!("on Debian or Ubuntu: `sudo apt install {it}`"));
            packages.fold(error, Diagnostic::hint).into()
        })
    }
}

/// What the `SET` line names. UTF-8 and Latin-1 are told apart without it.
fn declared_encoding(affixes: &[u8]) -> Option<String> {
    let text = String::from_utf8_lossy(affixes);
    let name = text.split(['\r', '\n']).find_map(|line| line.strip_prefix("SET"))?.split_whitespace().next()?;
    let name = name.trim_start_matches("microsoft-");
    (!["UTF-8", "ISO8859-1"].contains(&name)).then(|| name.to_owned())
}

/// Its `.aff` and its `.dic` file. Of several dictionaries in an extension, the first of `likely_names` is taken.
pub fn read_dictionary(path: &Path, likely_names: &[String], files: &Files<'_>) -> Result<[Source; 2], Diagnostic> {
    let [(entry_file, entries), (affix_file, affixes)] = match in_extension(path) {
        Some((path, named)) => {
            let mut extension = Extension::open(path, files)?;
            let inner = extension.dictionary(named, likely_names)?;
            [extension.file(&format!("{inner}.dic"))?, extension.file(&format!("{inner}.aff"))?]
        }
        None => {
            let read = |path: PathBuf| files.bytes(&path).map(|bytes| (path, bytes));
            [read(path.to_owned())?, read(path.with_extension("aff"))?]
        }
    };
    let declared = match declared_encoding(&affixes).map(|name| (name.parse::<Encoding>(), name)) {
        Some((Ok(encoding), _)) => Some(Files::on_disk().with_encoding(encoding)),
        Some((Err(_), name)) if !files.has_named_encoding() && str::from_utf8(&entries).is_err() => {
            let message = format!("{} names the encoding `{name}`, which is not known", files.name(&affix_file));
            return Err(Diagnostic::error(message).hint("name it with `--encoding`, or convert both files to UTF-8"));
        }
        _ => None,
    };
    let decoder = declared.as_ref().unwrap_or(files);
    Ok([decoder.decode(&affix_file, &affixes)?, decoder.decode(&entry_file, &entries)?])
}

impl LexiconBuilder {
    /// Adds a Hunspell dictionary, as [`Language::find_dictionary`] gives it: its forms for spelling, and their readings
    /// if the language has a table of classes. Add it after other sources, since their words are then suggested first.
    ///
    /// One that has more than `max_entries` forms is refused.
    pub fn add_hunspell(
        &mut self,
        dictionary: &Path,
        language: &Language,
        files: &Files<'_>,
        max_entries: usize,
    ) -> Result<(), Error> {
        let of_region = language.code().zip(language.region()).map(|(code, region)| format!("{code}_{region}"));
        let names = [language.0.import.hunspell.name.clone(), of_region, language.code().map(str::to_owned)];
        let [affixes, entries] = read_dictionary(dictionary, &Vec::from_iter(names.into_iter().flatten()), files)?;
        let own_file = |path: &Option<PathBuf>| {
            let read =
                |path: &Path| if built_in::has(path) { built_in::files().source(path) } else { files.source(path) };
            path.as_deref().map(read).transpose()
        };
        let hunspell = Hunspell {
            affixes,
            entries,
            classes: own_file(&language.0.import.hunspell.classes)?,
            irregular_words: own_file(&language.0.import.hunspell.irregular_words)?,
            lexicon: language.lexicon(),
            grammar: language.grammar(),
        };
        self.import_hunspell(&hunspell, max_entries)
    }
}
