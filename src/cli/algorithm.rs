//! The ways to name an algorithm on the command line.

use std::path::{Path, PathBuf};

use super::files;
use crate::error::{Error, Result, require};
use crate::input::{number, quoted, suggestion};
use crate::model::epstein::Epstein;
use crate::model::harmonic::Harmonic;
use crate::model::variable::Variable;
use crate::model::{Algorithm, FAMILIES, Family};
use crate::number::{Rational, int};
use crate::prove::restricted::Restriction;

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Algorithm")]
pub struct AlgorithmArgs {
    /// A file (TOML, JSON, certificate or .vp), or parameters such as k=5, which is --k 5
    #[arg(value_name = "ALGORITHM")]
    pub words: Vec<String>,
    /// epstein (the default), harmonic or variable
    #[arg(long)]
    pub family: Option<String>,
    /// The most items in a bin
    #[arg(long, allow_hyphen_values = true)]
    pub k: Option<String>,
    /// For epstein: the k - 1 red shares, as in 0,1/4 [default: the paper's]
    #[arg(long, allow_hyphen_values = true)]
    pub alpha: Option<String>,
    /// For harmonic: the resource augmentation [default: 1]
    #[arg(long, allow_hyphen_values = true)]
    pub b: Option<String>,
    /// For variable: each bin's size and cardinality, as in 7/10:3,1:4
    #[arg(long, allow_hyphen_values = true)]
    pub bins: Option<String>,
}

impl AlgorithmArgs {
    /// Moves each `name=value` word to its flag, and returns the file if one is named.
    pub fn absorb_words(&mut self) -> Result<Option<PathBuf>> {
        let mut file = None;
        for word in std::mem::take(&mut self.words) {
            let parameter = word
                .split_once('=')
                .filter(|(name, _)| name.chars().all(char::is_alphabetic) && !Path::new(&word).is_file());
            let Some((name, value)) = parameter else {
                require!(
                    file.is_none(),
                    "{} is a second file, but a command takes one algorithm",
                    quoted(&word)
                );
                file = Some(PathBuf::from(word));
                continue;
            };
            let mut slots = [
                ("family", &mut self.family),
                ("k", &mut self.k),
                ("alpha", &mut self.alpha),
                ("b", &mut self.b),
                ("bins", &mut self.bins),
            ];
            let known = slots.each_ref().map(|(name, _)| *name);
            let Some((_, slot)) = slots.iter_mut().find(|(known, _)| known.eq_ignore_ascii_case(name)) else {
                return Err(Error::input(format!(
                    "unknown parameter {}{}",
                    quoted(name),
                    suggestion(name, known)
                )));
            };
            require!(slot.replace(value.to_owned()).is_none(), "{name} is given twice");
        }
        Ok(file)
    }

    /// The family that is named, or else the one that the parameters belong to.
    pub fn family(&self) -> Result<&'static str> {
        let Some(name) = &self.family else {
            return Ok(if self.bins.is_some() {
                "variable"
            } else if self.b.is_some() {
                "harmonic"
            } else {
                "epstein"
            });
        };
        let known = FAMILIES.into_iter().find(|family| family.eq_ignore_ascii_case(name));
        known.ok_or_else(|| {
            Error::input(format!("unknown family {}{}", quoted(name), suggestion(name, FAMILIES)))
        })
    }

    pub fn k(&self) -> Result<u32> {
        let k = self.k.as_ref().ok_or_else(|| Error::input("k is missing; give it as in k=5"))?;
        number::count(k).map_err(|error| error.at("k"))
    }

    /// For a question that alpha has no bearing on: a bare k means family epstein with any alpha.
    pub fn allow_missing_alpha(&mut self) -> Result<()> {
        if let Some(file) = self.absorb_words()? {
            self.words.push(file.display().to_string());
        } else if self.family()? == "epstein" && self.k.is_some() && self.alpha.is_none() {
            Epstein::check_k(self.k()?)?;
            self.alpha = Some(vec!["0"; self.k()? as usize - 1].join(","));
        }
        Ok(())
    }

    /// The algorithm, and the file that it came from.
    pub fn resolve(mut self) -> Result<(Algorithm, Option<PathBuf>)> {
        if let Some(file) = self.absorb_words()? {
            require!(
                self == Self::default(),
                "{} names the whole algorithm, so no parameter goes with it",
                file.display()
            );
            return Ok((files::read(&file, Algorithm::parse)?, Some(file)));
        }
        require!(self != Self::default(), "name an algorithm: a file, or parameters such as k=5");
        let family = self.family()?;
        let given = [
            ("alpha", &self.alpha, family == "epstein"),
            ("b", &self.b, family == "harmonic"),
            ("bins", &self.bins, family == "variable"),
            ("k", &self.k, family != "variable"),
        ];
        for (name, value, belongs) in given {
            require!(value.is_none() || belongs, "family {family} has no parameter {name}");
        }
        let built = match (family, &self.alpha, &self.bins) {
            ("epstein", None, _) => Family::Epstein(Epstein::paper(self.k()?)?),
            ("epstein", Some(alpha), _) => {
                Family::Epstein(Epstein::new(self.k()?, list(alpha, "alpha", number::rational)?)?)
            }
            ("harmonic", ..) => {
                let b =
                    self.b.as_deref().map_or(Ok(int(1)), number::rational).map_err(|error| error.at("b"))?;
                Family::Harmonic(Harmonic::new(self.k()?, b)?)
            }
            ("variable", _, Some(bins)) => Family::Variable(Variable::new(list(bins, "bin", bin)?)?),
            ("variable", ..) => {
                return Err(Error::input("family variable needs its bins, as in --bins 7/10:3,1:4"));
            }
            _ => {
                return Err(Error::input(format!(
                    "family {family} is read from a file; name one instead of parameters"
                )));
            }
        };
        Ok((Algorithm(built), None))
    }
}

fn list<T>(text: &str, what: &str, parse: fn(&str) -> Result<T>) -> Result<Vec<T>> {
    text.split(',')
        .zip(1..)
        .map(|(entry, i)| parse(entry).map_err(|error| error.at(format!("{what} {i}"))))
        .collect()
}

fn bin(text: &str) -> Result<(Rational, u32)> {
    let (size, k) = text
        .split_once(':')
        .ok_or_else(|| Error::input(format!("{} is not of the form size:k", quoted(text))))?;
    Ok((number::rational(size)?, number::count(k)?))
}

#[derive(clap::Args)]
#[command(next_help_heading = "Sub-cases")]
pub struct RestrictionArgs {
    /// Only bins with these items: B,E2 for one of each, E2:2 for at least two, E2=2 for exactly two
    #[arg(long, value_name = "CLASSES", allow_hyphen_values = true)]
    require: Vec<String>,
    /// Only bins without items of these classes
    #[arg(long, value_name = "CLASSES", allow_hyphen_values = true)]
    forbid: Vec<String>,
}

impl RestrictionArgs {
    pub fn is_empty(&self) -> bool {
        self.require.is_empty() && self.forbid.is_empty()
    }

    pub fn resolve(&self, algorithm: &Algorithm) -> Result<Restriction> {
        Restriction::parse(algorithm.classes(), &self.require, &self.forbid)
    }
}
