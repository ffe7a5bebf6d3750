//! An accepted certificate, and the statement that it proves.

use crate::certificate::{Certificate, Function};
use crate::model::{Algorithm, Case, Class};
use crate::number::{Rational, decimal_down, with_decimal};

/// A ratio that the checker has accepted, with its certificate.
#[derive(Clone, Debug)]
pub struct Theorem {
    certificate: Certificate,
    cases: Vec<Case>,
}

impl Theorem {
    pub(super) fn new(certificate: Certificate, cases: Vec<Case>) -> Self {
        Self { certificate, cases }
    }

    /// The algorithm that the theorem is about.
    pub fn algorithm(&self) -> &Algorithm {
        &self.certificate.algorithm
    }

    /// The upper bound on the competitive ratio; for a table of weights, on the weight of a bin.
    pub fn ratio(&self) -> &Rational {
        &self.certificate.ratio
    }

    /// What was proved, in English. The wording may change between releases.
    pub fn statement(&self) -> String {
        self.sentences().join(" ")
    }

    pub(crate) fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    pub(crate) fn classes(&self) -> &[Class] {
        self.algorithm().classes()
    }

    /// Each weight function as the checker derived it, and as the certificate states it.
    pub(crate) fn cases(&self) -> impl Iterator<Item = (&Case, &Function)> + Clone {
        self.cases.iter().zip(self.certificate.functions())
    }

    /// Whether the bound of this case is the ratio.
    pub(crate) fn is_tight(&self, case: &Case, stated: &Function) -> bool {
        stated.heaviest.max == self.ratio() * &case.bin.cost
    }

    /// Whether a witness weighs the ratio, so that these weights prove nothing lower.
    pub(crate) fn is_attained(&self) -> bool {
        self.cases().any(|(case, stated)| stated.heaviest.attained && self.is_tight(case, stated))
    }

    /// The algorithm, as the subject of a sentence.
    pub(crate) fn subject(&self) -> String {
        self.algorithm().scheme().subject()
    }

    pub(crate) fn sentences(&self) -> Vec<String> {
        let Certificate { algorithm, ratio, additive_constant, optimal, lower_bound, .. } = &self.certificate;
        let (subject, bound) = (self.subject(), with_decimal(ratio));
        let parameters = algorithm.scheme().qualifier().map_or(String::new(), |words| format!(", {words}"));
        let best = lower_bound.as_ref().map(|bound| match bound.value == *ratio {
            true => "less".to_owned(),
            false => format!("less than {} (rounded down)", decimal_down(&bound.value, 10)),
        });
        let Some(additive) = additive_constant else {
            let best = best.map(|less| {
                format!("No values that meet the constraints, with no weight negative, give {less}.")
            });
            let caveat = "No algorithm stands behind the table, so this alone proves no competitive ratio: that rests on your own argument that the weights pay for an algorithm's bins.";
            let claim =
                format!("{subject}{parameters}: in every case, the weight of a bin is at most {bound}.");
            return [claim].into_iter().chain(best).chain([caveat.to_owned()]).collect();
        };
        let additive = if *additive.denom() <= 100.into() { additive.clone() } else { additive.ceil() };
        let comma = if parameters.is_empty() { "" } else { "," };
        let mut sentences = vec![
            format!("{subject}{parameters}{comma} has asymptotic competitive ratio at most {bound}."),
            format!("On every input it costs at most that ratio times the optimum, plus {additive}."),
        ];
        sentences.extend(match best {
            _ if algorithm.scheme().is_bounded_space() && self.is_attained() => Some(
                "The heaviest bin gives the same lower bound for every bounded-space algorithm (Epstein, Theorems 3, 5 and 8)."
                    .to_owned(),
            ),
            Some(less) => Some(format!("No alpha proves {less} in this analysis.")),
            _ if *optimal == Some(true) => Some("This is the limit of the family: no pairing algorithm without exact singles does better.".to_owned()),
            _ => None,
        });
        sentences
    }
}
