//! An algorithm as a file holds it: the one place that knows each family's keys.

use serde::Deserialize;
use serde_json::{Value, json};

use super::read::{Fraction, Stated, values};
use super::value::{object, rational, rationals};
use crate::error::{Error, Result, require};
use crate::model::epstein::Epstein;
use crate::model::harmonic::Harmonic;
use crate::model::pairing::Pairing;
use crate::model::variable::Variable;
use crate::model::weights::Weights;
use crate::model::{Algorithm, Class, Color, Family, Group, SandGroup, Smallest};
use crate::number::{Rational, int};

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
#[serde(rename = "family")]
enum Name {
    Epstein,
    Harmonic,
    Variable,
    Pairing,
    Weights,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenAlgorithm {
    family: Name,
    #[serde(default)]
    k: Stated<u32>,
    #[serde(default)]
    alpha: Stated<Vec<Fraction>>,
    #[serde(default)]
    b: Stated<Fraction>,
    #[serde(default)]
    bins: Stated<Vec<WrittenBin>>,
    #[serde(default)]
    sand: Stated<Fraction>,
    #[serde(default)]
    sand_groups: Stated<Vec<WrittenSandGroup>>,
    #[serde(default)]
    sand_rates: Stated<Vec<Fraction>>,
    #[serde(default)]
    cases: Stated<Vec<String>>,
    #[serde(default)]
    classes: Stated<Vec<WrittenClass>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenBin {
    size: Fraction,
    k: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenClass {
    #[serde(default)]
    name: Stated<String>,
    upper: Fraction,
    #[serde(default)]
    groups: Stated<Vec<WrittenGroup>>,
    #[serde(default)]
    weights: Stated<Vec<Fraction>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenGroup {
    count: u32,
    color: Color,
    share: Fraction,
    #[serde(default)]
    exact: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenSandGroup {
    load: Fraction,
    color: Color,
    share: Fraction,
}

fn needed<T>(field: Stated<T>, key: &str) -> Result<T> {
    field.0.ok_or_else(|| Error::input(format!("the key {key:?} is missing")))
}

impl WrittenAlgorithm {
    pub fn build(self) -> Result<Algorithm> {
        self.check_keys()?;
        let Self { family, k, alpha, b, bins, sand, sand_groups, sand_rates, cases, classes } = self;
        Ok(Algorithm(match family {
            Name::Epstein => Family::Epstein(Epstein::new(needed(k, "k")?, values(needed(alpha, "alpha")?))?),
            Name::Harmonic => Family::Harmonic(Harmonic::new(needed(k, "k")?, b.0.map_or(int(1), |b| b.0))?),
            Name::Variable => {
                let bins = needed(bins, "bins")?.into_iter().map(|bin| (bin.size.0, bin.k));
                Family::Variable(Variable::new(bins.collect())?)
            }
            Name::Pairing => {
                let (ends, lists) = split(classes, "groups", |groups, other| (groups, other.0.is_some()))?;
                let groups = lists.into_iter().enumerate().flat_map(|(class, groups)| {
                    groups.into_iter().map(move |g| Group {
                        class,
                        count: g.count,
                        color: g.color,
                        share: g.share.0,
                        exact: g.exact,
                    })
                });
                let sand_group =
                    |g: WrittenSandGroup| SandGroup { load: g.load.0, color: g.color, share: g.share.0 };
                let sand_groups = sand_groups.0.map(|groups| groups.into_iter().map(sand_group).collect());
                Family::Pairing(Pairing::new(smallest(k, sand)?, ends, groups.collect(), sand_groups)?)
            }
            Name::Weights => {
                let (ends, rows) = split(classes, "weights", |other, weights| (weights, other.0.is_some()))?;
                let (rows, rates) = (rows.into_iter().map(values).collect(), sand_rates.0.map(values));
                Family::Weights(Weights::new(smallest(k, sand)?, ends, rows, cases.0, rates)?)
            }
        }))
    }

    /// Refuses the keys of other families.
    fn check_keys(&self) -> Result<()> {
        let own: &[&str] = match self.family {
            Name::Epstein => &["k", "alpha"],
            Name::Harmonic => &["k", "b"],
            Name::Variable => &["bins"],
            Name::Pairing => &["k", "sand", "sand_groups", "classes"],
            Name::Weights => &["k", "sand", "sand_rates", "cases", "classes"],
        };
        let stated = [
            ("k", self.k.0.is_some()),
            ("alpha", self.alpha.0.is_some()),
            ("b", self.b.0.is_some()),
            ("bins", self.bins.0.is_some()),
            ("sand", self.sand.0.is_some()),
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
    pick: impl Fn(Stated<Vec<WrittenGroup>>, Stated<Vec<Fraction>>) -> (Stated<T>, bool),
) -> Result<(Ends, Vec<T>)> {
    let split = needed(classes, "classes")?.into_iter().enumerate().map(|(i, class)| {
        let (list, other) = pick(class.groups, class.weights);
        require!(!other, "class {}: a class of this family has the keys name, upper and {key} only", i + 1);
        let list = needed(list, key).map_err(|error| error.at(format!("class {}", i + 1)))?;
        Ok(((class.name.0.unwrap_or_else(|| Class::default_name(i)), class.upper.0), list))
    });
    split.collect()
}

/// The value that [`WrittenAlgorithm`] reads back.
pub fn written(algorithm: &Algorithm) -> Value {
    let class = |index: usize, key: &str, value: Value| {
        let Class { name, upper, .. } = &algorithm.classes()[index];
        let name = (*name != Class::default_name(index)).then_some(name);
        object([("name", json!(name)), ("upper", rational(upper)), (key, value)])
    };
    let (family, k) = (("family", json!(algorithm.family())), ("k", json!(algorithm.k())));
    let sand = ("sand", json!(algorithm.sand().map(rational)));
    match &algorithm.0 {
        Family::Epstein(a) => object([family, k, ("alpha", rationals(a.alpha()))]),
        Family::Harmonic(a) => object([family, k, ("b", rational(a.b()))]),
        Family::Variable(a) => {
            let bins = a.bins().iter().map(|bin| json!({"size": rational(&bin.capacity), "k": bin.slots}));
            object([family, ("bins", bins.collect())])
        }
        Family::Pairing(a) => {
            let group = |g: &Group| {
                let exact = ("exact", json!(g.exact.then_some(true)));
                object([
                    ("count", json!(g.count)),
                    ("color", json!(g.color.name())),
                    ("share", rational(&g.share)),
                    exact,
                ])
            };
            let classes = a.groups().chunk_by(|g, h| g.class == h.class).take(algorithm.classes().len());
            let classes = classes.map(|own| class(own[0].class, "groups", own.iter().map(group).collect()));
            let sand_group = |g: SandGroup| json!({"load": rational(&g.load), "color": g.color.name(), "share": rational(&g.share)});
            let sand_groups: Vec<_> = a.sand_groups().into_iter().map(sand_group).collect();
            let sand_groups = ("sand_groups", json!((!sand_groups.is_empty()).then_some(sand_groups)));
            object([family, k, sand, sand_groups, ("classes", classes.collect())])
        }
        Family::Weights(a) => {
            let classes = a.rows().iter().enumerate().map(|(i, row)| class(i, "weights", rationals(row)));
            let rates = ("sand_rates", json!(a.rates().map(rationals)));
            object([family, k, sand, rates, ("cases", json!(a.names())), ("classes", classes.collect())])
        }
    }
}
