//! The numbers of the search for lower bounds that one might tune.

// Rounds

/// The changes that a round tries.
pub const ATTEMPTS: usize = 4;
/// What a corner and a phase must each add to the ratio.
pub const CHARGE: f64 = 2e-9;
/// Tuning mostly ends long before this many steps.
pub const STEPS: u32 = 100;
/// A candidate further below its rival is not worth a second tuning without its idle steps.
pub const PRUNING_GAP: f64 = 1e-4;
/// How often a change is one of the tree, and not just of the plan.
pub const TREE_CHANCE: f64 = 0.35;
/// A phase is charged as much as this many corners.
pub const PHASE_CHARGES: usize = 20;

// Trees

/// More phases than these gain less than 1e-7 without k, and pass the limit on corners for k = 2.
pub const DEPTH: u32 = 3;
pub const RISING: i64 = 8;

// Plans

/// No random plan has more corners at a leaf.
pub const MOST_CORNERS: usize = 128;

// Steps

/// No count passes this many times the first phase's.
pub const LARGEST_COUNT: f64 = 1e3;
/// How far the first step aims. A new plan is far from where its model holds.
pub const FIRST_REACH: f64 = 0.05;
/// Tuning gives up unless this many times its recent gain would reach the rival.
pub const PATIENCE: f64 = 6.0;
/// Rows for gaining bins that are added between two projections.
pub const HISTORIES_A_PASS: usize = 6;
/// How often a step may add rows and project again.
pub const PASSES: u32 = 60;

// Packings

/// A pattern that takes more nodes to find is missed, which only weakens the bound.
pub const NODES: u64 = 200_000;

// Rounding

/// Counts and duals that are not short fractions are whole numbers of this many parts.
pub const GRID: f64 = 1e11;
/// A ratio with a longer denominator is rounded down to a multiple of one over this.
pub const RATIO_GRID: u32 = 1_000_000_000;
/// Patterns' costs are rounded to this many parts, which decides only among packings that are all valid.
pub const COST_GRID: u32 = 1 << 30;
/// What short numbers may take off the ratio.
pub const LOSS: f64 = 1e-8;
