//! Keeps a search's results in a file, without ever replacing a better certificate.

use std::path::{Path, PathBuf};

use crate::checker::Theorem;
use crate::error::{Error, ErrorKind, Result};
use crate::input::shown;
use crate::model::Problem;
use crate::number::Rational;
use crate::store::{check_writable, lock_folder, replaced_text};

pub struct Keeper {
    path: PathBuf,
    family: &'static str,
    k: Option<u32>,
    /// What this search wrote last.
    written: Option<String>,
}

pub enum Kept {
    Written,
    /// The file holds this ratio, which is lower, or as low and with more proved about it.
    Better(Rational),
}

impl Keeper {
    /// Fails at once if the result could not be kept, so that no search is run in vain.
    pub fn new(path: PathBuf, family: &'static str, k: Option<u32>) -> Result<Self> {
        check_writable(&path)?;
        let keeper = Self { path, family, k, written: None };
        keeper.rival()?;
        Ok(keeper)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Writes the theorem's certificate unless the file holds a better one. The file is read anew
    /// each time, since other searches may write to it too.
    pub fn offer(&mut self, theorem: &Theorem) -> Result<Kept> {
        let _lock = lock_folder(&self.path);
        if let Some(rival) = self.rival()?.filter(|rival| rival.beats(theorem)) {
            return Ok(Kept::Better(rival.ratio().clone()));
        }
        theorem.save(&self.path)?;
        self.written = Some(theorem.to_json());
        Ok(Kept::Written)
    }

    /// The valid certificate for the same question that someone else left in the file.
    fn rival(&self) -> Result<Option<Theorem>> {
        let Some(content) = replaced_text(&self.path) else { return Ok(None) };
        if content.as_ref().ok() == self.written.as_ref() && self.written.is_some() {
            return Ok(None);
        }
        let refusal = |reason: String| {
            Error::input(format!(
                "{} would be lost ({reason}); remove it or choose another --out",
                shown(&self.path)
            ))
        };
        match content.and_then(|content| crate::verify(&content)) {
            Ok(rival)
                if (rival.algorithm().family(), rival.algorithm().problem())
                    == (self.family, Problem::Unit(self.k)) =>
            {
                Ok(Some(rival))
            }
            Ok(_) => Err(refusal("it is the certificate of another family or k".to_owned())),
            // A certificate that proves nothing is no loss.
            Err(error) if error.kind() == ErrorKind::Invalid => Ok(None),
            Err(error) => Err(refusal(error.to_string())),
        }
    }
}
