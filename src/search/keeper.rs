//! Keeps a search's results in a file, without ever replacing a better certificate.

use std::path::{Path, PathBuf};

use crate::certificate::store::{check_writable, lock_folder};
use crate::checker::Theorem;
use crate::error::{Error, ErrorKind, Result};
use crate::input::text;
use crate::number::Rational;

pub struct Keeper {
    path: PathBuf,
    family: &'static str,
    k: u32,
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
    pub fn new(path: PathBuf, family: &'static str, k: u32) -> Result<Self> {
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
        let rank = |theorem: &Theorem| {
            let lower_bound = theorem.certificate().lower_bound.as_ref().map(|bound| bound.value.clone());
            (theorem.ratio().clone(), std::cmp::Reverse(lower_bound))
        };
        if let Some(rival) = self.rival()?.filter(|rival| rank(rival) < rank(theorem)) {
            return Ok(Kept::Better(rival.ratio().clone()));
        }
        theorem.save(&self.path)?;
        self.written = Some(theorem.to_json());
        Ok(Kept::Written)
    }

    /// The valid certificate for the same question that someone else left in the file.
    fn rival(&self) -> Result<Option<Theorem>> {
        if !self.path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0) {
            return Ok(None);
        }
        let content = text::read_file(&self.path).map(|text| text.content);
        if content.as_ref().ok() == self.written.as_ref() && self.written.is_some() {
            return Ok(None);
        }
        let refusal = |reason: String| {
            Error::input(format!(
                "{} would be lost ({reason}); remove it or choose another --out",
                self.path.display()
            ))
        };
        match content.and_then(|content| crate::verify(&content)) {
            Ok(rival)
                if (rival.algorithm().family(), rival.algorithm().k()) == (self.family, Some(self.k)) =>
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
