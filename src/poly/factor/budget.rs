//! A count of the work that is left, so that a hard input ends in an error and not in a long wait.

use super::FactorError;
use crate::poly::Poly;

/// Work in steps of about a nanosecond. It is counted and not timed, so the outcome is the same on
/// every machine.
pub(super) struct Budget(f64);

impl Budget {
    pub const UNLIMITED: Self = Self(f64::INFINITY);
    pub const FACTORING: Self = Self(1e10);

    /// Pays for work that is about to be done.
    pub fn spend(&mut self, steps: f64) -> Result<(), FactorError> {
        self.0 -= steps;
        if self.0 < 0.0 { Err(FactorError::Work) } else { Ok(()) }
    }

    /// Pays for products of integers of `bits` bits.
    pub fn spend_products(&mut self, count: f64, bits: usize) -> Result<(), FactorError> {
        self.spend(count * (30.0 + (bits as f64 / 64.0).powi(2)))
    }

    /// Pays for a product and computes it.
    pub fn multiply(&mut self, a: &Poly, b: &Poly) -> Result<Poly, FactorError> {
        let pairs = a.term_count() as f64 * b.term_count() as f64;
        self.spend_products(pairs + 20.0, a.coefficient_bits().max(b.coefficient_bits()))?;
        Ok(a * b)
    }
}
