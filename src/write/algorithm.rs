//! An algorithm, with the keys of its family.

use serde_json::Value;

use super::field::{fraction, fractions, stated, to_value};
use crate::certificate::algorithm::{
    WrittenAlgorithm, WrittenBin, WrittenClass, WrittenGroup, WrittenSandGroup,
};
use crate::certificate::field::Stated;
use crate::model::{Algorithm, Class, Group, Parameters, SandGroup};

pub fn algorithm(algorithm: &Algorithm) -> Value {
    to_value(&written(algorithm))
}

pub fn written(algorithm: &Algorithm) -> WrittenAlgorithm {
    let class = |index: usize| {
        let Class { name, upper, .. } = &algorithm.classes()[index];
        let name = Stated((*name != Class::default_name(index)).then(|| name.clone()));
        WrittenClass { name, upper: fraction(upper), groups: Stated(None), weights: Stated(None) }
    };
    let mut written = WrittenAlgorithm {
        family: algorithm.family(),
        k: Stated(algorithm.k()),
        alpha: Stated(None),
        b: Stated(None),
        bins: Stated(None),
        sand: Stated(algorithm.sand().map(fraction)),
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
                share: fraction(&g.share),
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
                share: fraction(&g.share),
            };
            let sand_groups: Vec<_> = pairing.sand_groups().iter().map(sand_group).collect();
            written.sand_groups = Stated(Some(sand_groups).filter(|groups| !groups.is_empty()));
        }
        Parameters::Weights(table) => {
            let rows = table.rows().iter().enumerate();
            let classes =
                rows.map(|(index, row)| WrittenClass { weights: stated(fractions(row)), ..class(index) });
            written.classes = stated(classes.collect());
            written.sand_rates = Stated(table.rates().map(fractions));
            written.cases = stated(table.names().to_vec());
        }
    }
    written
}
