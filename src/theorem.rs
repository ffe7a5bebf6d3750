//! What a caller can ask of a theorem, beyond the statement that the checker makes.

use std::path::Path;

use crate::certificate::lower::{Plan, Proof};
use crate::checker::{LowerTheorem, Theorem};
use crate::error::{Error, Result, counted};
use crate::input::{self, shown};
use crate::model::{Family, Problem};
use crate::number::Rational;
use crate::store::write_atomically;

/// What an upper bound is a bound on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    /// The competitive ratio with bins of size 1, with the theorem's cardinality or without one.
    UnitBins,
    /// The competitive ratio against an optimum with smaller bins.
    Augmentation,
    /// The competitive ratio with bins of several sizes.
    VariableBins,
    /// The weight of a bin under a table of weights, which is no competitive ratio.
    TableOfWeights,
}

impl Theorem {
    /// What the ratio is a bound on.
    ///
    /// ```
    /// use ccverify::{Algorithm, Family, ProblemKind, check};
    ///
    /// let table = check(&Algorithm::parse("family = 'weights'\nk = 2\nclasses = [{upper = 1, weights = [1]}]")?)?;
    /// assert_eq!((table.problem(), table.additive_constant()), (ProblemKind::TableOfWeights, None));
    /// let paper = check(&Algorithm::paper(3)?)?;
    /// assert_eq!((paper.problem(), paper.family(), paper.k()), (ProblemKind::UnitBins, Family::Epstein, Some(3)));
    /// # Ok::<(), ccverify::Error>(())
    /// ```
    pub fn problem(&self) -> ProblemKind {
        match self.algorithm().problem() {
            Problem::Unit(_) => ProblemKind::UnitBins,
            Problem::Augmented(_) => ProblemKind::Augmentation,
            Problem::Variable(_) => ProblemKind::VariableBins,
            Problem::Weights(..) => ProblemKind::TableOfWeights,
        }
    }

    /// The algorithm's family.
    pub fn family(&self) -> Family {
        self.algorithm().family()
    }

    /// The most items in a bin. `None` without a cardinality, and where bins vary in size.
    pub fn k(&self) -> Option<u32> {
        self.algorithm().k()
    }

    /// The algorithm costs at most the ratio times the optimum, plus this. A table of weights has none.
    pub fn additive_constant(&self) -> Option<&Rational> {
        self.certificate().additive_constant.as_ref()
    }

    /// The certificate, as the text that [`verify`](crate::verify) reads.
    pub fn to_json(&self) -> String {
        self.certificate().to_json()
    }

    /// Writes the certificate to a file. A full disk or an interrupt leaves an old file as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let (path, json) = (path.as_ref(), self.to_json());
        // A derived number can be longer than a file may hold, and such a file would never open.
        if let Err(error) = input::certificate::parse(&json) {
            return Err(Error::limit(format!(
                "{} is not written, since the certificate is past the limits for reading: {error}",
                shown(path)
            )));
        }
        write_atomically(path, &json)
    }

    /// What the checker did, and then what follows from it and on which proof.
    pub(crate) fn account(&self) -> Vec<String> {
        let (algorithm, sentences) = (self.algorithm(), self.sentences());
        let cases = match self.certificate().cases.len() {
            1 => "its one case".to_owned(),
            cases => format!("each of its {cases} cases"),
        };
        let checked = format!(
            "Checked exactly: the classes and weights that the parameters give, and that in {cases} no bin weighs more than the ratio allows."
        );
        let follows = self.certificate().additive_constant.as_ref().map(|_| {
            let source = if algorithm.as_pairing().is_some() { "docs/pairing.md" } else { "Epstein's paper" };
            format!("Not checked here: the theorem that a run costs at most its weight plus a constant, proved in {source} and, for this file, by `export --format coq`. By it:")
        });
        [checked].into_iter().chain(follows).chain(sentences).collect()
    }
}

impl LowerTheorem {
    /// The certificate, as the text that [`verify_lower`](crate::verify_lower) reads.
    pub fn to_json(&self) -> String {
        self.adversary().to_json()
    }

    /// Writes the certificate to a file. A full disk or an interrupt leaves an old file as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        write_atomically(path.as_ref(), &self.to_json())
    }

    /// What the checker did, and then what follows from it and on which proof.
    pub(crate) fn account(&self) -> Vec<String> {
        let (phases, proofs) = (
            counted(self.adversary().phases.phases.len(), "phase"),
            counted(self.adversary().plan.proofs().len(), "proof"),
        );
        vec![
            format!("Checked exactly: {phases}, and in the plan's {proofs} that no bin gains, that the packings fit, and that every corner reaches the ratio."),
            "Not checked here: the theorem that turns such a plan into inputs, proved in docs/lower-bounds.md and, for this file, by `export --format coq`. By it:".to_owned(),
            self.statement(),
        ]
    }
}

impl Plan {
    pub fn proofs(&self) -> Vec<&Proof> {
        match self {
            Self::Plain { next, .. } => next.proofs(),
            Self::Adaptive { cases, .. } => cases.iter().flat_map(Self::proofs).collect(),
            Self::Proof(proof) => vec![proof],
        }
    }
}
