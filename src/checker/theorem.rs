//! An accepted certificate, and the statement that it proves.

use itertools::Itertools;
use num_traits::One;

use crate::certificate::{Certificate, StatedCase};
use crate::model::{Algorithm, Case, Class, Family};
use crate::number::{Rational, decimal_down, with_decimal};

/// A ratio that the checker has accepted, with its certificate.
///
/// ```
/// let theorem = ccverify::check(&ccverify::Algorithm::paper(4)?)?;
/// assert_eq!(theorem.ratio().to_string(), "71/38");
/// assert!(theorem.statement().contains("at most 71/38"));
/// # Ok::<(), ccverify::Error>(())
/// ```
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

    /// The certificate, as the text that [`verify`](crate::verify) reads.
    pub fn to_json(&self) -> String {
        self.certificate.to_json()
    }

    pub(crate) fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    pub(crate) fn classes(&self) -> &[Class] {
        self.algorithm().classes()
    }

    /// Each case as the checker derived it, and as the certificate states it.
    pub(crate) fn cases(&self) -> impl ExactSizeIterator<Item = (&Case, &StatedCase)> + Clone {
        self.cases.iter().zip(&self.certificate.cases)
    }

    /// Whether the bound of this case is the ratio.
    pub(crate) fn is_tight(&self, case: &Case, stated: &StatedCase) -> bool {
        stated.heaviest.max == self.ratio() * &case.bin.cost
    }

    /// Whether a witness weighs the ratio, so that these weights prove nothing lower.
    pub(crate) fn is_attained(&self) -> bool {
        self.cases().any(|(case, stated)| stated.heaviest.attained && self.is_tight(case, stated))
    }

    /// The algorithm, as the subject of a sentence.
    pub(crate) fn subject(&self) -> String {
        match &self.algorithm().0 {
            Family::Epstein(a) => format!("Epstein's algorithm for k = {}", a.k()),
            Family::Harmonic(a) if a.b().is_one() => format!("CCH for k = {}", a.k()),
            Family::Harmonic(a) => format!("CCH for k = {} with augmentation b = {}", a.k(), a.b()),
            Family::Variable(a) => {
                let bins = a.bins().iter().map(|bin| format!("{}:{}", bin.capacity, bin.slots)).join(",");
                format!("CCVH on the bins {bins}")
            }
            Family::Pairing(a) => match a.k() {
                Some(k) => format!("A pairing algorithm for k = {k}"),
                None => "A pairing algorithm without a cardinality".to_owned(),
            },
            Family::Weights(a) => format!("A table of weights for k = {}", a.k()),
        }
    }

    pub(crate) fn sentences(&self) -> Vec<String> {
        let Certificate { algorithm, ratio, additive_constant, optimal, lower_bound, .. } = &self.certificate;
        let (subject, bound) = (self.subject(), with_decimal(ratio));
        let Some(additive) = additive_constant else {
            return vec![
                format!("{subject}: in every case, the weight of a bin is at most {bound}."),
                "No algorithm stands behind the table, so this alone proves no competitive ratio.".to_owned(),
            ];
        };
        let additive = if *additive.denom() <= 100.into() { additive.clone() } else { additive.ceil() };
        let parameters = match &algorithm.0 {
            Family::Epstein(a) if a.k() <= 12 => format!(", with alpha = ({}),", a.alpha().iter().join(", ")),
            Family::Epstein(_) => ", with the given alpha,".to_owned(),
            Family::Pairing(a) => {
                format!(", with the given {} classes and {} groups,", a.classes().len(), a.groups().len())
            }
            _ => String::new(),
        };
        let mut sentences = vec![
            format!("{subject}{parameters} has asymptotic competitive ratio at most {bound}."),
            format!("On every input it costs at most that ratio times the optimum, plus {additive}."),
        ];
        sentences.extend(match (&algorithm.0, lower_bound) {
            (Family::Harmonic(_) | Family::Variable(_), _) if self.is_attained() => Some(
                "The heaviest bin gives the same lower bound for every bounded-space algorithm (Epstein, Theorems 3, 5 and 8)."
                    .to_owned(),
            ),
            (_, Some(bound)) if bound.value == *ratio => Some("No alpha proves less in this analysis.".to_owned()),
            (_, Some(bound)) => Some(format!(
                "No alpha proves less than {} (rounded down) in this analysis.",
                decimal_down(&bound.value, 10)
            )),
            _ if *optimal == Some(true) => Some("This is the limit of the family: no pairing algorithm does better.".to_owned()),
            _ => None,
        });
        sentences
    }
}
