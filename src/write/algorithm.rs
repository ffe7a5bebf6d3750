//! An algorithm, with the keys of its family.

use num_traits::{One, Zero};
use serde_json::Value;

use super::field::{fraction, fractions, stated, to_value};
use crate::certificate::algorithm::{
    WrittenAlgorithm, WrittenBin, WrittenClass, WrittenGroup, WrittenSandGroup,
};
use crate::certificate::field::{Named, Stated};
use crate::certificate::formula::{Formula, Relation};
use crate::model::form::Weight;
use crate::model::weights::Table;
use crate::model::{Algorithm, Class, Group, Parameters, SandGroup};
use crate::number::Rational;

pub fn algorithm(algorithm: &Algorithm) -> Value {
    to_value(&written(algorithm))
}

fn unless_empty<T>(list: Vec<T>) -> Stated<Vec<T>> {
    Stated(Some(list).filter(|list| !list.is_empty()))
}

pub fn written(algorithm: &Algorithm) -> WrittenAlgorithm {
    let pulls = algorithm.as_pairing().map_or(&[][..], |pairing| pairing.pulls());
    let pull = |class: usize| Stated(pulls.get(class).filter(|pull| !pull.is_zero()).map(fraction));
    let above = |[below, above]: &[Rational; 2]| Stated((below != above).then(|| fraction(above)));
    let class = |index: usize| {
        let Class { name, upper, .. } = &algorithm.classes()[index];
        let name = Stated((*name != Class::default_name(index)).then(|| name.clone()));
        WrittenClass {
            name,
            upper: fraction(upper),
            pull: pull(index),
            groups: Stated(None),
            weights: Stated(None),
        }
    };
    let mut written = WrittenAlgorithm {
        family: algorithm.family(),
        k: Stated(algorithm.k()),
        alpha: Stated(None),
        b: Stated(None),
        bins: Stated(None),
        largest: Stated(None),
        unknowns: Stated(None),
        constraints: Stated(None),
        values: Stated(None),
        sand: Stated(algorithm.sand().map(fraction)),
        sand_pull: pull(algorithm.classes().len()),
        sand_groups: Stated(None),
        sand_rates: Stated(None),
        cases: Stated(None),
        classes: Stated(None),
    };
    match &algorithm.0 {
        Parameters::Epstein(epstein) => written.alpha = stated(fractions(epstein.alpha())),
        Parameters::Harmonic(harmonic) => written.b = stated(fraction(harmonic.b())),
        Parameters::Variable(variable) => {
            let bins =
                variable.bins().iter().map(|bin| WrittenBin { size: fraction(&bin.capacity), k: bin.slots });
            written.bins = stated(bins.collect());
        }
        Parameters::Pairing(pairing) => {
            let group = |g: &Group| WrittenGroup {
                count: g.count,
                color: g.color,
                share: fraction(&g.shares[0]),
                above: above(&g.shares),
                exact: Stated(g.exact.then_some(true)),
            };
            let classes =
                pairing.groups().chunk_by(|g, h| g.class == h.class).take(algorithm.classes().len());
            let classes = classes.map(|own| WrittenClass {
                groups: stated(own.iter().map(group).collect()),
                ..class(own[0].class)
            });
            written.classes = stated(classes.collect());
            let sand_group = |g: &SandGroup| WrittenSandGroup {
                load: fraction(&g.load),
                color: g.color,
                share: fraction(&g.shares[0]),
                above: above(&g.shares),
            };
            let sand_groups: Vec<_> = pairing.sand_groups().iter().map(sand_group).collect();
            written.sand_groups = unless_empty(sand_groups);
        }
        Parameters::Weights(table) => {
            let Table { largest, rows, rates, unknowns, constraints, values, .. } = table.table();
            let weights =
                |row: &[Weight]| stated(row.iter().map(|weight| Formula(weight.text(unknowns))).collect());
            let classes = rows
                .iter()
                .enumerate()
                .map(|(index, row)| WrittenClass { weights: weights(row), ..class(index) });
            written.classes = stated(classes.collect());
            written.largest = Stated((!largest.is_one()).then(|| fraction(largest)));
            written.sand_rates = Stated(
                rates.as_ref().map(|rates| rates.iter().map(|rate| Formula(rate.text(unknowns))).collect()),
            );
            written.cases = stated(table.names().to_vec());
            written.unknowns = unless_empty(unknowns.clone());
            written.constraints =
                unless_empty(constraints.iter().map(|own| Relation(own.text.clone())).collect());
            written.values =
                Stated(unless_empty(unknowns.iter().cloned().zip(fractions(values)).collect()).0.map(Named));
        }
    }
    written
}
