//! `ccverify search`.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use serde_json::json;

use super::algorithm::AlgorithmArgs;
use super::progress::Progress;
use super::{Status, files, output};
use crate::checker::Theorem;
use crate::error::{Error, Result, require};
use crate::export::text;
use crate::model::pairing::Pairing;
use crate::model::{Algorithm, cardinality};
use crate::number::{approximate, decimal_or_fraction, decimal_up, int, with_decimal};
use crate::search::keeper::{Keeper, Kept};
use crate::search::{Control, epstein, pairing};
use crate::{published, records};

const EXAMPLES: &str = "\
Examples:
  ccverify search --k 7
  ccverify search --family pairing --k 7
  ccverify search --family pairing --k none --time-limit 1
  ccverify search --family pairing --k 7 --seed 3 --rounds 200 --out seed3.json
  ccverify search --family pairing --k 8 --from certificates/pairing-k7.json";

/// Find the best parameters for a cardinality, with a certificate
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Parameters such as k=7, which is --k 7
    #[arg(value_name = "PARAMETER")]
    words: Vec<String>,
    /// The most items in a bin, or for pairing none [default: that of --from]
    #[arg(short, long, allow_hyphen_values = true)]
    k: Option<String>,
    /// epstein or pairing [default: that of --from, else epstein]
    #[arg(long)]
    family: Option<String>,
    /// Where the certificate goes; a better one there is kept [default: certificates/FAMILY-kK.json or pairing-classic.json]
    #[arg(long, value_name = "CERT")]
    out: Option<PathBuf>,
    /// Stop searching after this long [default: 30 for pairing without --rounds, else none]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    time_limit: Option<Duration>,
    /// For pairing: the seed of its random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// For pairing: stop after this many rounds. With the seed, this repeats a run
    #[arg(long, value_name = "N")]
    rounds: Option<u64>,
    /// For pairing: use neither sand groups nor exact singles
    #[arg(long)]
    plain: bool,
    /// For pairing without a cardinality: the most classes that the algorithm may have [default: 320]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(8..=1000))]
    classes: Option<u16>,
    /// Start from this algorithm or certificate; for pairing, it may be of another k
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

fn seconds(text: &str) -> Result<Duration> {
    Duration::try_from_secs_f64(approximate(&crate::input::number::rational(text)?))
        .map_err(|error| Error::input(error.to_string()))
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// The first Ctrl-C ends the search with its best result; the second ends the process.
fn catch_interrupts() {
    let handler = || {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    };
    if let Err(error) = ctrlc::set_handler(handler) {
        output::note(format_args!("note: Ctrl-C will end the search without a last save: {error}"));
    }
}

pub fn run(args: Args) -> Result<Status> {
    let mut named =
        AlgorithmArgs { words: args.words, k: args.k, family: args.family, ..AlgorithmArgs::default() };
    require!(named.absorb_words()?.is_none(), "search takes a file only after --from");
    require!(
        named.alpha.is_none() && named.b.is_none() && named.bins.is_none(),
        "search takes only k and a family, and finds the rest"
    );
    let start = args.from.as_deref().map(|path| files::read(path, Algorithm::parse)).transpose()?;
    let k = match &start {
        Some(start) if named.k.is_none() => start.k(),
        _ => named.cardinality()?,
    };
    let family = match &start {
        Some(start) if named.family.is_none() => start.family(),
        _ => named.family()?,
    };
    let is_pairing = family == "pairing";
    require!(
        is_pairing || family == "epstein",
        "family {family} has no parameters to search for; use `ccverify check`"
    );
    require!(
        is_pairing || (args.rounds.is_none() && !args.plain),
        "--rounds and --plain go with --family pairing only"
    );
    require!(k.is_none() || args.classes.is_none(), "--classes goes with --k none only");
    match k {
        Some(k) if is_pairing => pairing::check_k(k)?,
        Some(k) => epstein::check_k(k)?,
        None => {
            require!(is_pairing, "only family pairing does without a cardinality");
        }
    }
    let (design, alpha) = match &start {
        None => (None, None),
        Some(start) if is_pairing => (Some(pairing::starting_point(start, k)?), None),
        Some(start) if start.as_epstein().is_some() && start.k() == k => (None, start.as_epstein()),
        Some(_) => {
            return Err(Error::input(format!(
                "--from must hold an algorithm of family epstein with k = {}",
                k.unwrap_or(0)
            )));
        }
    };

    let out = args.out.unwrap_or_else(|| format!("certificates/{}.json", records::name(family, k)).into());
    let mut keeper = Keeper::new(out, family, k)?;
    let time_limit =
        args.time_limit.or((is_pairing && args.rounds.is_none()).then_some(Duration::from_secs(30)));
    catch_interrupts();
    let (theorem, rounds) = {
        let progress = Progress::new(time_limit, is_pairing);
        let report = |message: std::fmt::Arguments| progress.report(message);
        let control = Control::new(time_limit, &INTERRUPTED, &report);
        if is_pairing {
            let options = pairing::Options {
                k,
                additions: !args.plain,
                most_classes: args.classes.map_or(if k.is_some() { usize::MAX } else { 320 }, usize::from),
                seed: args.seed,
                rounds: args.rounds,
                start: design.as_ref(),
            };
            pairing::search(&options, &control, &mut keeper)
                .map(|outcome| (outcome.theorem, Some(outcome.rounds)))?
        } else {
            (epstein::search(k.unwrap_or(0), alpha, &control)?, None)
        }
    };

    // The result is printed even if it cannot be saved.
    let kept = keeper.offer(&theorem);
    if args.json {
        let mut summary = theorem.certificate().summary();
        if let Some(rounds) = rounds {
            (summary["seed"], summary["rounds"]) = (json!(args.seed), json!(rounds));
        }
        output::print_json(&summary)?;
    } else {
        let body = if is_pairing { text::outline(&theorem) } else { text::report(&theorem) };
        let repeat = rounds.map_or(String::new(), |rounds| {
            format!("To repeat this run, give --seed {} --rounds {rounds}.\n", args.seed)
        });
        output::print(&format!("{body}{}{repeat}", meaning(&theorem, k)?))?;
    }
    let path = crate::input::shown(keeper.path());
    match kept? {
        Kept::Written => output::note(format_args!("wrote {path}")),
        Kept::Better(ratio) => {
            output::note(format_args!("kept {path}, which is better: it proves {}", with_decimal(&ratio)))
        }
    }
    Ok(Status::Holds)
}

/// How the result stands to what is known.
fn meaning(theorem: &Theorem, k: Option<u32>) -> Result<String> {
    let (ratio, mut text) = (theorem.ratio(), String::new());
    let optimal = theorem.certificate().optimal == Some(true);
    let is_pairing = theorem.algorithm().family() == "pairing";
    if !is_pairing {
        text += &match optimal {
            true => format!("So {ratio} is the best that this family can prove {}.\n", cardinality(k)),
            false => "The search ended at a limit, before its two bounds met.\n".to_owned(),
        };
    }
    if let Some(known) = published::best_known(k)? {
        let comparison = ["better than", "equal to", "worse than"][(ratio.cmp(&known) as isize + 1) as usize];
        text += &format!(
            "That is {comparison} {}, the best published bound we know of.\n",
            decimal_or_fraction(&known)
        );
    }
    if let Some(limit) = theorem.algorithm().as_pairing().and_then(Pairing::limit).filter(|_| !optimal) {
        text += &format!(
            "No pairing algorithm without exact singles beats {limit}, which is about {} lower.\n",
            decimal_up(&(ratio - &limit), 6)
        );
    } else if let Some(k) = k.filter(|&k| !is_pairing && *ratio > int(2) && pairing::check_k(k).is_ok()) {
        text += &format!("A wider family does better: try `ccverify search --family pairing --k {k}`.\n");
    }
    Ok(text)
}
