//! `ccverify verify`.

use std::path::PathBuf;

use serde_json::json;

use super::claim::{self, Verdict};
use super::{Status, files, output};
use crate::certificate::json::{object, rational};
use crate::error::Result;
use crate::number::Rational;

const EXAMPLES: &str = "\
Examples:
  ccverify verify certificates
  ccverify verify certificates/pairing-k7.json --claim 1.93";

/// Check certificates, and print what each one proves
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Certificates, and folders whose .json files are certificates
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Exit 1 unless every ratio is at most R
    #[arg(long, value_name = "R", value_parser = claim::parse, allow_hyphen_values = true)]
    claim: Option<Rational>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Status> {
    let results = files::verify_all(&args.paths, |theorem| {
        let verdict = args.claim.as_ref().map(|claim| Verdict::on_theorem(claim, &theorem)).transpose()?;
        Ok((theorem.ratio().clone(), theorem.sentences(), verdict))
    });
    let (mut statuses, mut entries) = (Vec::new(), Vec::new());
    for (path, result) in results {
        let file = ("path", json!(path.display().to_string()));
        let text = match result.and_then(|kept: Result<_>| kept) {
            Ok((ratio, mut sentences, verdict)) => {
                let status = verdict.as_ref().map_or(Status::Holds, |verdict| verdict.status);
                let (statement, word) =
                    (json!(sentences.join(" ")), json!(verdict.as_ref().map(Verdict::word)));
                entries.push(object([
                    file,
                    ("valid", json!(true)),
                    ("ratio", rational(&ratio)),
                    ("statement", statement),
                    ("verdict", word),
                ]));
                statuses.push(status);
                sentences.extend(verdict.map(|verdict| verdict.message));
                let headline = if status == Status::Holds {
                    "verified"
                } else {
                    "valid, but it does not prove the claim"
                };
                format!("{}: {headline}\n  {}\n", path.display(), sentences.join("\n  "))
            }
            Err(error) => {
                output::note(format_args!("error: {error}"));
                entries.push(object([file, ("valid", json!(false)), ("error", json!(error.to_string()))]));
                statuses.push(Status::of(&error));
                format!("{}: REFUSED\n", path.display())
            }
        };
        if !args.json {
            output::print(&text)?;
        }
    }
    if args.json {
        output::print_json(&entries.into())?;
    } else if statuses.len() > 1 {
        let passed = statuses.iter().filter(|status| **status == Status::Holds).count();
        output::print(&format!("{passed} of {} passed\n", statuses.len()))?;
    }
    Ok(statuses.into_iter().max().unwrap_or(Status::BadInput))
}
