//! `ccverify adversary`.

use super::algorithm::AlgorithmArgs;
use super::{Status, output};
use crate::error::Result;
use crate::number::{decimal_down, decimal_or_fraction, decimal_up, int, with_decimal};
use crate::pack::adversary::worst_input;
use crate::prove;

/// Print an input that drives an algorithm towards its ratio
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ccverify adversary k=5 --n 2000 | ccverify pack k=5 --summary")]
pub struct Args {
    /// The optimum uses at most N bins
    #[arg(long, value_name = "N")]
    n: u64,
    #[command(flatten)]
    algorithm: AlgorithmArgs,
}

pub fn run(args: Args) -> Result<Status> {
    let theorem = prove::check(&args.algorithm.resolve()?.0)?;
    let input = worst_input(&theorem, args.n)?;
    output::stream(|out| {
        input.phases.iter().try_for_each(|(size, count)| {
            let line = decimal_or_fraction(size) + "\n";
            (0..args.n * u64::from(*count)).try_for_each(|_| out.write_all(line.as_bytes()))
        })
    })?;
    let (cost, optimum) = (input.cost(&theorem, args.n)?, &input.bin.cost * int(args.n));
    let constant = theorem.certificate().additive_constant.clone().unwrap_or_default().ceil();
    let reached = &cost / &optimum;
    output::note(format_args!(
        "the algorithm pays {cost} and the optimum at most {optimum}: ratio reached {}; the bound is {} times the optimum, plus the additive constant {constant}",
        decimal_down(&reached, 6),
        with_decimal(theorem.ratio())
    ));
    if reached > *theorem.ratio() {
        output::note(format_args!(
            "the cost is {} above the ratio times {optimum}, which the constant covers; it counts for less as --n grows",
            decimal_up(&(cost - theorem.ratio() * &optimum), 2)
        ));
    }
    Ok(Status::Holds)
}
