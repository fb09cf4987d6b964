//! The keys of `[rotor]` that can be given beside the file.

use itertools::Itertools;

use crate::input::Setting;
use crate::input::setting::Overrides;
use crate::input::tree::write::quoted;
use crate::rotor::Parameter;
use crate::units::Dimension;

/// What overrides the keys of `[rotor]`, or adds to a list of parts. Each field is the key of its
/// name, and one that is empty leaves the file's.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RotorSettings {
    /// The angular speed.
    pub speed: Option<Setting>,
    /// The angular acceleration.
    pub acceleration: Option<Setting>,
    /// One size, along −y, or the three components in the fixed frame.
    pub gravity: Vec<Setting>,
    /// How far the rotor has turned from the fixed frame.
    pub position: Option<Setting>,
    /// The z of two bearings.
    pub bearings: Vec<Setting>,
    /// The z of one or two correction planes.
    pub planes: Vec<Setting>,
    /// The radius at which to correct: one, or one for each plane.
    pub correction_radius: Vec<Setting>,
    /// One number of evenly spaced holes, or the angles of several.
    pub holes: Vec<Setting>,
    /// Whether to correct by drilling.
    pub remove: Option<bool>,
    /// The number of a balance grade, such as 6.3.
    pub grade: Option<Setting>,
    /// The whole rotor's mass, for the grade.
    pub mass: Option<Setting>,
    /// The z of its centre of mass, for the grade.
    pub com: Option<Setting>,
    /// How far `mass`, `r`, `angle` or `z` of every part may be off. `"1 %"` is relative.
    pub tolerance: Vec<(String, Setting)>,
}

impl RotorSettings {
    /// Whether nothing is set.
    pub(crate) fn is_empty(&self) -> bool {
        self.overrides().is_empty()
    }

    pub(super) fn overrides(&self) -> Overrides {
        let holes = if self.holes.len() == 1 { Dimension::NONE } else { Dimension::ANGLE };
        let mut all = Overrides::default()
            .values("speed", self.speed.as_slice(), Dimension::ANGULAR_SPEED)
            .values("acceleration", self.acceleration.as_slice(), Dimension::ANGULAR_ACCELERATION)
            .values("gravity", &self.gravity, Dimension::ACCELERATION)
            .values("position", self.position.as_slice(), Dimension::ANGLE)
            .values("bearings", &self.bearings, Dimension::LENGTH)
            .values("planes", &self.planes, Dimension::LENGTH)
            .values("correction_radius", &self.correction_radius, Dimension::LENGTH)
            .values("holes", &self.holes, holes)
            .values("grade", self.grade.as_slice(), Dimension::NONE)
            .values("mass", self.mass.as_slice(), Dimension::MASS)
            .values("com", self.com.as_slice(), Dimension::LENGTH);
        if let Some(remove) = self.remove {
            all = all.literal("remove", &remove.to_string());
        }
        if !self.tolerance.is_empty() {
            let pairs = self.tolerance.iter().map(|(key, amount)| {
                let dimension = Parameter::named(key).map_or(Dimension::NONE, Parameter::dimension);
                format!("{} = {}", quoted(key), quoted(&amount.text(dimension)))
            });
            all = all.literal("tolerance", &format!("{{ {} }}", pairs.format(", ")));
        }
        all
    }
}
