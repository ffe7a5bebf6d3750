//! Finds good parameters. Nothing here is trusted: doubles and the LP solver propose, and every
//! result goes through exact arithmetic and the checker.

pub mod control;
pub mod epstein;
pub mod lower;
mod lp;
pub mod pairing;
mod projection;
pub mod rounds;
mod simplest;
