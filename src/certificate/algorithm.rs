//! An algorithm as a file holds it: the one place that knows each family's keys.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::field::{Fraction, Named, Stated, values};
use super::formula::{Formula, Relation, is_name};
use crate::error::{Error, Result, require};
use crate::limits;
use crate::model::epstein::Epstein;
use crate::model::harmonic::Harmonic;
use crate::model::pairing::Pairing;
use crate::model::variable::Variable;
use crate::model::weights::{Table, Weights};
use crate::model::{Algorithm, Class, Color, Family, Group, Parameters, SandGroup, Smallest, check_names};
use crate::number::{Rational, int};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenAlgorithm {
    pub family: Family,
    #[serde(default)]
    pub k: Stated<u32>,
    #[serde(default)]
    pub alpha: Stated<Vec<Fraction>>,
    #[serde(default)]
    pub b: Stated<Fraction>,
    #[serde(default)]
    pub bins: Stated<Vec<WrittenBin>>,
    #[serde(default)]
    pub largest: Stated<Fraction>,
    #[serde(default)]
    pub sand: Stated<Fraction>,
    #[serde(default)]
    pub sand_pull: Stated<Fraction>,
    #[serde(default)]
    pub sand_groups: Stated<Vec<WrittenSandGroup>>,
    #[serde(default)]
    pub sand_rates: Stated<Vec<Formula>>,
    #[serde(default)]
    pub cases: Stated<Vec<String>>,
    #[serde(default)]
    pub unknowns: Stated<Vec<String>>,
    #[serde(default)]
    pub constraints: Stated<Vec<Relation>>,
    #[serde(default)]
    pub values: Stated<Named<Fraction>>,
    #[serde(default)]
    pub classes: Stated<Vec<WrittenClass>>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenBin {
    pub size: Fraction,
    pub k: u32,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenClass {
    #[serde(default)]
    pub name: Stated<String>,
    pub upper: Fraction,
    #[serde(default)]
    pub pull: Stated<Fraction>,
    #[serde(default)]
    pub groups: Stated<Vec<WrittenGroup>>,
    #[serde(default)]
    pub weights: Stated<Vec<Formula>>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenGroup {
    pub count: u32,
    pub color: Color,
    pub share: Fraction,
    #[serde(default)]
    pub above: Stated<Fraction>,
    #[serde(default)]
    pub exact: Stated<bool>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenSandGroup {
    pub load: Fraction,
    pub color: Color,
    pub share: Fraction,
    #[serde(default)]
    pub above: Stated<Fraction>,
}

fn needed<T>(field: Stated<T>, key: &str) -> Result<T> {
    field.0.ok_or_else(|| Error::input(format!("the key {key:?} is missing")))
}

impl WrittenAlgorithm {
    pub fn build(self) -> Result<Algorithm> {
        self.check_keys()?;
        let Self { family, k, alpha, b, bins, sand, sand_groups, classes, .. } = self;
        Ok(Algorithm(match family {
            Family::Epstein => {
                Parameters::Epstein(Epstein::new(needed(k, "k")?, values(needed(alpha, "alpha")?))?)
            }
            Family::Harmonic => {
                Parameters::Harmonic(Harmonic::new(needed(k, "k")?, b.0.map_or(int(1), |b| b.0))?)
            }
            Family::Variable => {
                let bins = needed(bins, "bins")?.into_iter().map(|bin| (bin.size.0, bin.k));
                Parameters::Variable(Variable::new(bins.collect())?)
            }
            Family::Pairing => {
                require!(self.sand_pull.0.is_none() || sand.0.is_some(), "there is a sand_pull, but no sand");
                let pull = |pull: &Stated<Fraction>| pull.0.as_ref().map_or(int(0), |pull| pull.0.clone());
                let pulls = classes
                    .0
                    .iter()
                    .flatten()
                    .map(|class| &class.pull)
                    .chain([&self.sand_pull])
                    .map(pull)
                    .collect_vec();
                let (ends, lists) = split(classes, "groups", |groups, other| (groups, other.0.is_some()))?;
                let groups = lists.into_iter().enumerate().flat_map(|(class, groups)| {
                    groups.into_iter().map(move |g| Group {
                        class,
                        count: g.count,
                        color: g.color,
                        shares: shares(g.share, g.above),
                        exact: g.exact.0 == Some(true),
                    })
                });
                let sand_group = |g: WrittenSandGroup| SandGroup {
                    load: g.load.0,
                    color: g.color,
                    shares: shares(g.share, g.above),
                };
                let sand_groups = sand_groups.0.map(|groups| groups.into_iter().map(sand_group).collect());
                Parameters::Pairing(Pairing::new(
                    smallest(k, sand)?,
                    ends,
                    groups.collect(),
                    sand_groups,
                    pulls,
                )?)
            }
            Family::Weights => {
                let (ends, rows) = split(classes, "weights", |other, weights| (weights, other.0.is_some()))?;
                let unknowns = self.unknowns.0.unwrap_or_default();
                check_unknowns(&unknowns)?;
                let rows = rows.iter().map(|row| row.iter().map(|own| own.weight(&unknowns)).try_collect());
                let rates =
                    self.sand_rates.0.map(|rates| rates.iter().map(|own| own.form(&unknowns)).try_collect());
                let constraints =
                    self.constraints.0.into_iter().flatten().map(|own| own.constraint(&unknowns));
                Parameters::Weights(Weights::new(Table {
                    smallest: smallest(k, sand)?,
                    largest: self.largest.0.map_or(int(1), |largest| largest.0),
                    ends,
                    rows: rows.try_collect()?,
                    cases: self.cases.0,
                    rates: rates.transpose()?,
                    constraints: constraints.try_collect()?,
                    values: self.values.0.map_or(Ok(Vec::new()), |given| in_order(&given.0, &unknowns))?,
                    unknowns,
                })?)
            }
        }))
    }

    /// Refuses the keys of other families.
    fn check_keys(&self) -> Result<()> {
        let own: &[&str] = match self.family {
            Family::Epstein => &["k", "alpha"],
            Family::Harmonic => &["k", "b"],
            Family::Variable => &["bins"],
            Family::Pairing => &["k", "sand", "sand_pull", "sand_groups", "classes"],
            Family::Weights => &[
                "k",
                "sand",
                "largest",
                "sand_rates",
                "cases",
                "unknowns",
                "constraints",
                "values",
                "classes",
            ],
        };
        let stated = [
            ("k", self.k.0.is_some()),
            ("alpha", self.alpha.0.is_some()),
            ("b", self.b.0.is_some()),
            ("bins", self.bins.0.is_some()),
            ("largest", self.largest.0.is_some()),
            ("unknowns", self.unknowns.0.is_some()),
            ("constraints", self.constraints.0.is_some()),
            ("values", self.values.0.is_some()),
            ("sand", self.sand.0.is_some()),
            ("sand_pull", self.sand_pull.0.is_some()),
            ("sand_groups", self.sand_groups.0.is_some()),
            ("sand_rates", self.sand_rates.0.is_some()),
            ("cases", self.cases.0.is_some()),
            ("classes", self.classes.0.is_some()),
        ];
        for (key, _) in stated.into_iter().filter(|(_, stated)| *stated) {
            require!(own.contains(&key), "unknown key {key:?}; expected one of family, {}", own.join(", "));
        }
        Ok(())
    }
}

fn check_unknowns(unknowns: &[String]) -> Result<()> {
    require!(unknowns.len() <= limits::UNKNOWNS, "the unknowns pass the limit of {}", limits::UNKNOWNS);
    for name in unknowns {
        require!(
            is_name(name) && name != "x",
            "{name:?} cannot be an unknown: a name starts with a letter, and x is the size"
        );
    }
    check_names("unknown", unknowns.iter())
}

/// Each unknown's value.
pub fn in_order(given: &[(String, Fraction)], unknowns: &[String]) -> Result<Vec<Rational>> {
    let value = |name: &String| given.iter().find(|(own, _)| own == name).map(|(_, value)| value.0.clone());
    let missing = unknowns.iter().filter(|name| value(name).is_none()).join(", ");
    require!(missing.is_empty(), "no value is given for {missing}");
    require!(given.len() == unknowns.len(), "a value is given for a name that is no unknown");
    Ok(unknowns.iter().filter_map(value).collect())
}

fn shares(share: Fraction, above: Stated<Fraction>) -> [Rational; 2] {
    [share.0.clone(), above.0.unwrap_or(share).0]
}

fn smallest(k: Stated<u32>, sand: Stated<Fraction>) -> Result<Smallest> {
    match (k.0, sand.0) {
        (Some(k), None) => Ok(Smallest::Cardinality(k)),
        (None, Some(sand)) => Ok(Smallest::Sand(sand.0)),
        _ => Err(Error::input("this family has either the key \"k\" or the key \"sand\", and not both")),
    }
}

type Ends = Vec<(String, Rational)>;

/// Each class's name and upper end, and its list under `key`. `pick` also tells if it has the other list.
fn split<T>(
    classes: Stated<Vec<WrittenClass>>,
    key: &str,
    pick: impl Fn(Stated<Vec<WrittenGroup>>, Stated<Vec<Formula>>) -> (Stated<T>, bool),
) -> Result<(Ends, Vec<T>)> {
    let split = needed(classes, "classes")?.into_iter().enumerate().map(|(i, class)| {
        let (list, other) = pick(class.groups, class.weights);
        require!(class.pull.0.is_none() || key == "groups", "class {}: only family pairing has pulls", i + 1);
        require!(!other, "class {}: a class of this family has the keys name, upper and {key} only", i + 1);
        let list = needed(list, key).map_err(|error| error.at(format!("class {}", i + 1)))?;
        Ok(((class.name.0.unwrap_or_else(|| Class::default_name(i)), class.upper.0), list))
    });
    split.collect()
}
