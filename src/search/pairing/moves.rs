//! Which class end or group to add, and which end to drop, judged by the tight patterns.
//!
//! The multipliers say how much of the ratio each class carries in each case. A group that would
//! carry it at a lower price is worth adding; so is a class end that makes such a group possible.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::design::{Design, End, opposite, size};
use super::state::{Batches, State};
use crate::model::Color;
use crate::search::propose::SIZE_TOLERANCE;

/// What a tight pattern asks of one class.
struct Demand {
    case: usize,
    items: u32,
    multiplier: f64,
    /// The room that the pattern leaves.
    slack: f64,
    weight: f64,
}

/// A group for the items up to `end`.
#[derive(Clone, Copy)]
struct Offer {
    end: End,
    count: u32,
    color: Color,
}

pub struct Duals<'a> {
    state: &'a State,
    /// For each class.
    demands: Vec<Vec<Demand>>,
    /// For each tight case, color and count: the lightest lonely batch that such a batch could join.
    lightest: Vec<[Vec<f64>; 2]>,
}

impl<'a> Duals<'a> {
    pub fn new(state: &'a State) -> Self {
        let design = &state.design;
        let mut demands: Vec<Vec<Demand>> = design.classes.iter().map(|_| Vec::new()).collect();
        let mut lightest = vec![[Vec::new(), Vec::new()]; state.cases.len()];
        let batches = Batches::of(design);
        for row in &state.tight {
            let case = &state.cases[row.case];
            let (weights, slack) = (batches.lines(case).at(case.y), 1.0 - row.pattern.total(&state.lowers));
            for &(class, items) in row.pattern.0.iter() {
                demands[class].push(Demand {
                    case: row.case,
                    items,
                    multiplier: row.multiplier,
                    slack,
                    weight: weights[class],
                });
            }
            let loads = &mut lightest[row.case];
            if loads[0].is_empty() {
                *loads =
                    [vec![f64::INFINITY; design.k as usize + 1], vec![f64::INFINITY; design.k as usize + 1]];
                for (_, (class, group)) in
                    design.groups().enumerate().filter(|(index, _)| case.lonely.contains(*index))
                {
                    let load = design.load(class, group);
                    let joining =
                        &mut loads[opposite(group.color) as usize][..=(design.k - group.count) as usize];
                    joining.iter_mut().for_each(|lightest| *lightest = lightest.min(load));
                }
            }
        }
        Self { state, demands, lightest }
    }

    /// What an item would weigh in a case if its class had only this group.
    fn weight(&self, case: usize, Offer { end, count, color }: Offer) -> f64 {
        let paired = self.lightest[case][color as usize][count as usize] + f64::from(count) * size(end)
            <= 1.0 + SIZE_TOLERANCE;
        let y = self.state.cases[case].y;
        let price = if !paired {
            1.0
        } else if color == Color::White {
            y
        } else {
            1.0 - y
        };
        price / f64::from(count)
    }

    /// How fast the ratio falls as the class's items up to the offer's end move to the offer.
    fn gain(&self, class: usize, offer: Offer) -> f64 {
        let whole = offer.end >= self.state.design.classes[class].upper;
        let growth = size(offer.end) - self.state.lowers[class];
        let gain = |demand: &Demand| {
            // Items escape a split where the pattern has room for them to grow past it.
            let escaping = if whole { 0.0 } else { ((demand.slack - SIZE_TOLERANCE) / growth).floor() };
            let caught = (f64::from(demand.items) - escaping).max(0.0);
            demand.multiplier * caught * (demand.weight - self.weight(demand.case, offer))
        };
        self.demands[class].iter().map(gain).sum()
    }

    /// How much of the ratio rests on the class's items.
    pub fn mass(&self, class: usize) -> f64 {
        self.demands[class].iter().map(|demand| demand.multiplier * f64::from(demand.items)).sum()
    }

    /// About the least that the ratio rises if the class joins the one above it.
    pub fn loss(&self, class: usize) -> f64 {
        let design = &self.state.design;
        let end = design.classes[class - 1].upper;
        let groups = design.classes[class - 1..=class].iter().flat_map(|class| &class.groups);
        let offers =
            groups.map(|group| Offer { end, count: group.count.min(design.most(end)), color: group.color });
        offers
            .map(|offer| -self.gain(class - 1, offer) - self.gain(class, offer))
            .fold(f64::INFINITY, f64::min)
    }

    fn new_groups(&self) -> Vec<Offer> {
        let design = &self.state.design;
        let mut offers = Vec::new();
        for (class, _) in design.classes.iter().zip(&self.demands).filter(|(_, demands)| !demands.is_empty())
        {
            for (count, color) in
                itertools::iproduct!(1..=design.most(class.upper), [Color::White, Color::Red])
            {
                if !class.groups.iter().any(|group| (group.count, group.color) == (count, color)) {
                    offers.push(Offer { end: class.upper, count, color });
                }
            }
        }
        offers
    }

    /// Ends at which a batch just fits a bin, alone or beside a batch of some group.
    fn fitting_ends(&self) -> Vec<Offer> {
        let design = &self.state.design;
        let mut batches: Vec<_> = design
            .groups()
            .map(|(class, g)| (design.classes[class].upper * i64::from(g.count), g.count, g.color))
            .collect();
        batches.push((End::from(0), 0, Color::Red));
        let mut offers = Vec::new();
        for (load, taken, color) in batches.into_iter().filter(|(load, ..)| load.numer() < load.denom()) {
            let ends = (1..=design.k - taken).map(|count| ((End::from(1) - load) / i64::from(count), count));
            offers.extend(ends.map(|(end, count)| Offer { end, count, color: opposite(color) }));
        }
        offers
    }

    /// Ends that a tight pattern's items cannot all pass, so that the two sides can differ.
    fn separating_ends(&self, rng: &mut ChaCha8Rng) -> Vec<Offer> {
        let mut offers = Vec::new();
        for (index, class) in self.state.design.classes.iter().enumerate() {
            let (lower, upper) = (self.state.lowers[index], size(class.upper));
            for demand in &self.demands[index] {
                let least = (lower + demand.slack / f64::from(rng.random_range(1..=demand.items))
                    - SIZE_TOLERANCE)
                    .max(lower);
                if least < upper - 2.0 * SIZE_TOLERANCE {
                    let low = least + (upper - least) * rng.random_range(-0.7f64..0.7).max(0.0);
                    let Some(end) = self.state.design.end_between(low, low + 0.15 * (upper - low)) else {
                        continue;
                    };
                    offers.extend(class.groups.iter().map(|group| Offer {
                        end,
                        count: group.count,
                        color: group.color,
                    }));
                }
            }
        }
        offers
    }

    /// Draws offers for different classes, the more promising ones more often.
    fn draw(&self, offers: Vec<Offer>, how_many: usize, rng: &mut ChaCha8Rng) -> Vec<Offer> {
        let design = &self.state.design;
        let usable = offers.into_iter().filter(|offer| design.admits(offer.end));
        let rated = usable
            .map(|offer| (design.class_of(offer.end), offer))
            .map(|(class, offer)| (self.gain(class, offer), class, offer));
        let mut rated: Vec<_> = rated.filter(|(gain, ..)| *gain > 1e-7).collect();
        let mut drawn = Vec::new();
        while drawn.len() < how_many && !rated.is_empty() {
            let mut ticket = rng.random::<f64>() * rated.iter().map(|(gain, ..)| gain).sum::<f64>();
            let passes = |(gain, ..): &&(f64, usize, Offer)| {
                ticket -= gain;
                ticket <= 0.0
            };
            let (_, class, offer) = *rated.iter().find(passes).unwrap_or(&rated[0]);
            drawn.push(offer);
            rated.retain(|(_, other, _)| *other != class);
        }
        drawn
    }

    /// The design with a few more ends and groups. Its ratio is no higher.
    pub fn grown(&self, rng: &mut ChaCha8Rng) -> Design {
        let mut design = self.state.design.clone();
        let is_new = |offer: &Offer| design.classes[design.class_of(offer.end)].upper != offer.end;
        let fitting = self.fitting_ends().into_iter().filter(is_new).collect();
        let separating = self.separating_ends(rng);
        let mut offers = self.draw(self.new_groups(), rng.random_range(2..=8), rng);
        offers.extend(self.draw(fitting, rng.random_range(0..=3), rng));
        offers.extend(self.draw(separating, rng.random_range(0..=1), rng));
        for Offer { end, count, color } in offers {
            let class = design.split(end);
            design.offer(class, count, color);
            if rng.random_bool(0.2) {
                make_room(&mut design, Offer { end, count, color }, rng);
            }
        }
        if rng.random_bool(0.3) {
            let class = rng.random_range(0..design.classes.len());
            let end = design.classes[class].upper;
            let count = rng.random_range(1..=design.most(end));
            design.offer(class, count, Color::Red);
            make_room(&mut design, Offer { end, count, color: Color::Red }, rng);
        }
        design
    }
}

/// Adds the class end at which a few items just fit beside the offer's batch.
fn make_room(design: &mut Design, offer: Offer, rng: &mut ChaCha8Rng) {
    let count = [1, 1, 2, 3][rng.random_range(0..4)];
    let end = (End::from(1) - offer.end * i64::from(offer.count)) / i64::from(count);
    if offer.count + count <= design.k && design.admits(end) {
        let class = design.split(end);
        design.offer(class, count, opposite(offer.color));
    }
}
