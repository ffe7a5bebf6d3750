//! `ccverify search --lower`.

use serde_json::json;

use super::Args;
use crate::checker::accept_lower;
use crate::cli::algorithm::AlgorithmArgs;
use crate::cli::{Status, files, output};
use crate::error::{Error, ErrorKind, Result, require};
use crate::export::phases;
use crate::input::certificate;
use crate::number::decimal_or_fraction;
use crate::proved::Proved;
use crate::published;
use crate::search::control::Control;
use crate::search::lower;
use crate::search::rounds::Found;

pub fn run(args: &Args, named: &AlgorithmArgs) -> Result<Status> {
    require!(
        named.family.is_none(),
        "a lower bound holds for all algorithms, so no family goes with --lower"
    );
    let asked = named.k.as_ref().map(|_| named.cardinality()).transpose()?;
    let read = |text: &str| {
        let (phases, adversary) =
            certificate::parse_phases(text, asked.flatten()).map_err(|error| match error.kind() {
                // Here faulty phases are bad input, and no verdict on a certificate.
                ErrorKind::Invalid => Error::input(error.to_string()),
                _ => error,
            })?;
        Ok((phases, adversary.map(accept_lower).transpose()?))
    };
    let start = args.from.as_deref().map(|path| files::read(path, read)).transpose()?;
    let k = asked.or(start.as_ref().map(|(phases, _)| phases.k)).map_or_else(|| named.cardinality(), Ok)?;
    lower::check_k(k)?;

    let session = args.session("lower", k, true)?;
    let start = start.as_ref().map(|(phases, theorem)| (phases, theorem.as_ref()));
    let options = lower::Options { k, seed: args.seed, rounds: args.rounds, start };
    let Found { theorem, rounds } = lower::search(&options, &Control::new(args.limit(true), &session))?;
    session.finish(&Proved::Lower(theorem.clone()), || {
        if args.json {
            let mut fields = theorem.adversary().fields();
            (fields["seed"], fields["rounds"]) = (json!(args.seed), json!(rounds));
            return output::print_json(&fields);
        }
        let known = published::lower_bound(k).filter(|_| k.is_none()).map_or(String::new(), |known| {
            format!("The best published lower bound we know of is {}.\n", decimal_or_fraction(&known))
        });
        output::print(&format!("{}{known}{}", phases::report(&theorem), args.repeat(rounds)))
    })
}
