//! An accepted certificate, and the statement that it proves.

use crate::certificate::{Certificate, Function};
use crate::model::{Algorithm, Case, Class};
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

    /// What the checker did, and then what follows from it and on which proof.
    pub(crate) fn account(&self) -> Vec<String> {
        let (algorithm, sentences) = (self.algorithm(), self.sentences());
        let cases = match self.certificate.cases.len() {
            1 => "its one case".to_owned(),
            cases => format!("each of its {cases} cases"),
        };
        let checked = format!(
            "Checked exactly: the classes and weights that the parameters give, and that in {cases} no bin weighs more than the ratio allows."
        );
        let follows = self.certificate.additive_constant.as_ref().map(|_| {
            let source = if algorithm.as_pairing().is_some() { "docs/pairing.md" } else { "Epstein's paper" };
            format!("Not checked here: the theorem that a run costs at most its weight plus a constant, proved in {source} and, for this file, by `export --format coq`. By it:")
        });
        [checked].into_iter().chain(follows).chain(sentences).collect()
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
        let parameters = algorithm.scheme().qualifier().map_or(String::new(), |words| format!(", {words},"));
        let mut sentences = vec![
            format!("{subject}{parameters} has asymptotic competitive ratio at most {bound}."),
            format!("On every input it costs at most that ratio times the optimum, plus {additive}."),
        ];
        sentences.extend(match lower_bound {
            _ if algorithm.scheme().is_bounded_space() && self.is_attained() => Some(
                "The heaviest bin gives the same lower bound for every bounded-space algorithm (Epstein, Theorems 3, 5 and 8)."
                    .to_owned(),
            ),
            Some(bound) if bound.value == *ratio => Some("No alpha proves less in this analysis.".to_owned()),
            Some(bound) => Some(format!(
                "No alpha proves less than {} (rounded down) in this analysis.",
                decimal_down(&bound.value, 10)
            )),
            _ if *optimal == Some(true) => Some("This is the limit of the family: no pairing algorithm without exact singles does better.".to_owned()),
            _ => None,
        });
        sentences
    }
}
