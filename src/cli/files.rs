//! Finds and reads the files that a command names.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use walkdir::WalkDir;

use super::output;
use crate::checker::Theorem;
use crate::error::{Error, Result};
use crate::input::text;

/// Parses a file, or standard input for `-`. Errors name it.
pub fn read<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    let stdin = path == Path::new("-");
    let name = if stdin { "standard input".to_owned() } else { path.display().to_string() };
    let text = if stdin { text::read(std::io::stdin().lock()) } else { text::read_file(path) };
    let parsed = text.and_then(|text| {
        if let Some(line) = text.guessed_at {
            output::note(format_args!("note: {name}: line {line} is not UTF-8, so the file is read as Windows-1252; if a name looks wrong, save it as UTF-8"));
        }
        parse(&text.content)
    });
    parsed.map_err(|error| error.at(name))
}

/// A file as it is; for a folder, the files with this extension in it and below it, by name.
pub fn expand(path: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    let walk = WalkDir::new(path)
        .follow_links(true)
        .sort_by_key(|entry| natural_order(&entry.file_name().to_string_lossy()));
    for entry in walk
        .into_iter()
        .filter_entry(|entry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.'))
    {
        let entry = entry.map_err(|error| Error::input(error.to_string()).at(path.display()))?;
        if !entry.file_type().is_dir()
            && entry.path().extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
        {
            files.push(entry.into_path());
        }
    }
    if files.is_empty() {
        return Err(Error::input(format!("{}: the folder holds no .{extension} files", path.display())));
    }
    Ok(files)
}

/// Puts k7 before k10.
fn natural_order(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec())).collect()
}

/// Checks every certificate at or below the paths, and keeps what `keep` makes of each theorem. A
/// path that yields none has an error of its own.
pub fn verify_all<T: Send>(
    paths: &[PathBuf],
    keep: impl Fn(Theorem) -> T + Sync,
) -> Vec<(PathBuf, Result<T>)> {
    let mut files = Vec::new();
    for path in paths {
        match expand(path, "json") {
            Ok(found) => files.extend(found.into_iter().map(|file| (file, Ok(())))),
            Err(error) => files.push((path.clone(), Err(error))),
        }
    }
    let check = |(path, found): (PathBuf, Result<()>)| {
        let kept = found.and_then(|()| read(&path, crate::verify)).map(&keep);
        (path, kept)
    };
    if files.len() == 1 {
        files.into_iter().map(check).collect()
    } else {
        files.into_par_iter().with_max_len(1).map(check).collect()
    }
}
