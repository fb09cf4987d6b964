//! What is known of one mode of a linkage.

use super::{Balance, Conditions};
use crate::linkage::{Assembly, Curve};

/// One irreducible family of a linkage's configurations, with its balancing conditions.
#[derive(Clone, Debug)]
pub struct Mode {
    pub(super) name: String,
    pub(super) description: Option<String>,
    /// Static, then dynamic.
    pub(super) conditions: [Conditions; 2],
    /// The configuration that the general route started from.
    pub(super) assembly: Option<Assembly>,
    curve: Option<Curve>,
}

impl Mode {
    pub(super) fn new(
        name: String,
        description: Option<String>,
        conditions: [Conditions; 2],
    ) -> Self {
        Self { name, description, conditions, assembly: None, curve: None }
    }

    pub(super) fn through(self, assembly: Assembly) -> Self {
        Self { assembly: Some(assembly), ..self }
    }

    pub(super) fn on(self, curve: Curve) -> Self {
        Self { curve: Some(curve), ..self }
    }

    /// The name: `I`, `II-A` and so on for a single loop, and otherwise `pose`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The motion in a word or two, such as `crossed`.
    pub fn description(&self) -> Option<&str> {
        self.description.as_deref()
    }

    /// Its configurations, if it is a mode of a single loop.
    pub fn curve(&self) -> Option<&Curve> {
        self.curve.as_ref()
    }

    /// A complete and independent list of conditions. The dynamic ones imply the static ones.
    pub fn conditions(&self, balance: Balance) -> &Conditions {
        &self.conditions[balance as usize]
    }
}
