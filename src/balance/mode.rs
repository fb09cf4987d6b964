//! What is known of one mode of a linkage.

use super::{Balance, Conditions};
use crate::linkage::{Assembly, AssemblyError, Curve, Linkage, assemble, assemble_in};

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

    /// The name: `I`, `II-A` and so on for a single loop, and otherwise `pose`, or
    /// `general` for symbolic geometry.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The motion in a word or two, such as `crossed`.
    pub fn description(&self) -> Option<&str> {
        self.description.as_deref()
    }

    /// The configuration that the pose was taken to mean, unless the mode was found without one.
    pub fn assembly(&self) -> Option<&Assembly> {
        self.assembly.as_ref()
    }

    /// Some regular configuration in the mode.
    pub(crate) fn regular_assembly(&self, linkage: &Linkage) -> Result<Assembly, AssemblyError> {
        match (&self.assembly, &self.curve) {
            (Some(assembly), _) => Ok(assembly.clone()),
            (None, Some(curve)) => assemble_in(linkage, curve),
            (None, None) => assemble(linkage),
        }
    }

    /// What the one mode of a linkage is called that is not a single loop.
    pub(crate) fn unnamed(linkage: &Linkage) -> &'static str {
        if linkage.geometry_symbols().is_empty() { "pose" } else { "general" }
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
