//! Linear dependence among polynomials.

use std::collections::BTreeMap;

use super::{Graded, Monomial};
use crate::exact::{Budget, One, Spent};
use crate::poly::Expr;

/// Independent images of polynomials under some linear map, each kept with its source.
#[derive(Default)]
pub(crate) struct Span(BTreeMap<Monomial, (Graded, Graded)>);

impl Span {
    /// Adds an image. If it depends on the earlier ones, returns instead the combination of
    /// sources that the map sends to zero.
    pub fn add(
        &mut self,
        mut source: Graded,
        mut image: Graded,
        budget: &Budget,
    ) -> Result<Option<Graded>, Spent> {
        while let Some((monomial, coefficient)) = image.leading() {
            let Some((known_source, known_image)) = self.0.get(&monomial) else {
                let scale = Expr::one() / coefficient;
                self.0.insert(monomial, (source.scaled(&scale), image.scaled(&scale)));
                return Ok(None);
            };
            let factor = -coefficient;
            budget.spend(known_image.cost(&factor) + known_source.cost(&factor))?;
            image.add_multiple(Monomial::default(), &factor, known_image);
            source.add_multiple(Monomial::default(), &factor, known_source);
        }
        Ok(Some(source))
    }
}
