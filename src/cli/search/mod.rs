//! `ccverify search`.

mod keeper;
mod lower;
mod session;

use std::path::PathBuf;
use std::time::Duration;

use serde_json::json;

use super::algorithm::AlgorithmArgs;
use super::{Status, files, output};
use crate::checker::Theorem;
use crate::error::{Error, Result, require};
use crate::export::text;
use crate::model::pairing::Pairing;
use crate::model::{Algorithm, cardinality};
use crate::number::{approximate, decimal_or_fraction, decimal_up, int};
use crate::proved::Proved;
use crate::search::control::Control;
use crate::search::{epstein, pairing};
use crate::{published, records};
use keeper::Keeper;
use session::Session;

const EXAMPLES: &str = "\
Examples:
  ccverify search --k 7
  ccverify search --family pairing --k 7
  ccverify search --family pairing --k none --time-limit 1
  ccverify search --lower --k 3 --time-limit 1
  ccverify search --family pairing --k 7 --seed 3 --rounds 200 --out seed3.json
  ccverify search --family pairing --k 8 --from certificates/pairing-k7.json";

/// Find a good algorithm or a lower bound for a cardinality, with a certificate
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
    /// Search for a lower bound on all online algorithms
    #[arg(long, conflicts_with_all = ["family", "plain", "classes"])]
    lower: bool,
    /// Where the certificate goes; a better one there is kept [default: certificates/FAMILY-kK.json or lower-kK.json; classic in place of kK without k]
    #[arg(long, value_name = "CERT")]
    out: Option<PathBuf>,
    /// Stop searching after this long [default: 30 for pairing or --lower without --rounds, else none]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    time_limit: Option<Duration>,
    /// For pairing and --lower: the seed of its random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// For pairing and --lower: stop after this many rounds. With the seed, this repeats a run
    #[arg(long, value_name = "N")]
    rounds: Option<u64>,
    /// For pairing: use neither sand groups nor exact singles
    #[arg(long)]
    plain: bool,
    /// For pairing without a cardinality: the most classes that the algorithm may have [default: 300]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(8..=1000))]
    classes: Option<u16>,
    /// Start from this algorithm or certificate, which for pairing and --lower may be of another k; for --lower, also from phases alone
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

/// With this many classes, a certificate without a cardinality stays below 5 MB.
const CLASSES: usize = 300;

impl Args {
    /// A search that is open ended has a time limit by default.
    fn limit(&self, is_open_ended: bool) -> Option<Duration> {
        self.time_limit.or((is_open_ended && self.rounds.is_none()).then_some(Duration::from_secs(30)))
    }

    fn session(&self, kind: &'static str, k: Option<u32>, is_open_ended: bool) -> Result<Session> {
        let out = self
            .out
            .clone()
            .unwrap_or_else(|| format!("certificates/{}.json", records::name(kind, k)).into());
        Ok(Session::new(
            Keeper::new(out, kind, k)?,
            self.limit(is_open_ended),
            is_open_ended,
            self.from.as_deref(),
        ))
    }

    fn repeat(&self, rounds: u64) -> String {
        format!("To repeat this run, give --seed {} --rounds {rounds}.\n", self.seed)
    }
}

pub fn run(args: Args) -> Result<Status> {
    let mut named = AlgorithmArgs {
        words: args.words.clone(),
        k: args.k.clone(),
        family: args.family.clone(),
        ..AlgorithmArgs::default()
    };
    require!(named.absorb_words()?.is_none(), "search takes a file only after --from");
    require!(
        named.alpha.is_none() && named.b.is_none() && named.bins.is_none(),
        "search takes only k and a family, and finds the rest"
    );
    if args.lower {
        return lower::run(&args, &named);
    }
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

    let session = args.session(family, k, is_pairing)?;
    let most_classes = args.classes.map_or(if k.is_some() { usize::MAX } else { CLASSES }, usize::from);
    let options = pairing::Options {
        k,
        additions: !args.plain,
        most_classes,
        seed: args.seed,
        rounds: args.rounds,
        start: design.as_ref(),
    };
    let control = Control::new(args.limit(is_pairing), &session);
    let (theorem, rounds) = match k.filter(|_| !is_pairing) {
        Some(k) => (epstein::search(k, alpha, &control)?, None),
        None => pairing::search(&options, &control).map(|found| (found.theorem, Some(found.rounds)))?,
    };
    session.finish(&Proved::Upper(theorem.clone()), || {
        if args.json {
            let mut summary = theorem.certificate().summary();
            if let Some(rounds) = rounds {
                (summary["seed"], summary["rounds"]) = (json!(args.seed), json!(rounds));
            }
            return output::print_json(&summary);
        }
        let body = if is_pairing { text::outline(&theorem) } else { text::report(&theorem) };
        let repeat = rounds.map_or(String::new(), |rounds| args.repeat(rounds));
        output::print(&format!("{body}{}{repeat}", meaning(&theorem, k)?))
    })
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
        if k.is_none() {
            text += &format!("{}\n", published::PREPRINT);
        }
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
