//! Lets the targets in `fuzz/` reach private code. Only `cargo fuzz` compiles this file.

use crate::export::{coq, html, latex, lp, smt2, text};
use crate::input::items::{self, Layout};
use crate::{Algorithm, Packer, Theorem};

pub fn is_small(algorithm: &Algorithm) -> bool {
    algorithm.classes().len() <= 30 && algorithm.k().is_none_or(|k| k <= 30)
}

pub fn export(theorem: &Theorem) {
    assert!(
        coq::export(theorem).is_ok() && smt2::export(theorem).is_ok() && lp::export(theorem, None).is_ok()
    );
    for page in [text::report(theorem), latex::export(theorem), html::export(theorem)] {
        assert!(!page.is_empty());
    }
}

pub fn pack(bytes: &[u8]) {
    let Ok(text) = crate::input::text::read(bytes) else { return };
    for (layout, column) in [(Layout::Auto, None), (Layout::Csv, Some("2")), (Layout::Bpplib, None)] {
        if let Ok(items) = items::parse(&text.content, layout, column) {
            let mut packer = Algorithm::paper(4)
                .and_then(|algorithm| Packer::new(&algorithm))
                .expect("the paper has k = 4");
            assert!(items.sizes.iter().all(|size| packer.pack(size).is_ok()));
        }
    }
}
