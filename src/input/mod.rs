//! Reads what users write: algorithms, certificates and item lists.
//!
//! Bytes become text in `text`, text becomes a tree with places in `document`, and one file for
//! each kind of content builds the model from that.

pub mod algorithm;
pub mod certificate;
pub mod document;
pub mod items;
pub mod number;
pub mod text;
mod vp;

/// The end of a message about an unknown word: the nearest known one, or else the first few.
pub fn suggestion<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<_> = known.into_iter().collect();
    let word: String = word.to_lowercase().chars().take(40).collect();
    let distances = known.iter().map(|name| (strsim::damerau_levenshtein(&word, &name.to_lowercase()), name));
    match distances.min_by_key(|(distance, _)| *distance) {
        Some((distance, name)) if distance <= 2 && distance < word.len().max(2) => {
            format!("; did you mean {name:?}?")
        }
        _ => format!(
            "; expected one of {}{}",
            known[..known.len().min(12)].join(", "),
            if known.len() > 12 { ", ..." } else { "" }
        ),
    }
}

/// Users' text inside a message: quoted, escaped, and cut if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}
