//! The units that a file chooses for its bare numbers.

use super::{Dimension, Unit, names};

/// A choice of units of mass, length and angle, from which those of every other quantity follow.
/// Time is in seconds. The default is SI, with no unit for bare angles.
///
/// ```
/// use counterpoise::units::{Dimension, Unit, Units};
///
/// let units = Units::default().with(Unit::parse("g")?).with(Unit::parse("mm")?);
/// assert_eq!(units.display(Dimension::INERTIA).symbol(), "g·mm²");
/// assert_eq!(units.display(Dimension::FORCE).symbol(), "N");
/// # Ok::<(), counterpoise::units::UnitError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Units {
    mass: Option<Unit>,
    length: Option<Unit>,
    angle: Option<Unit>,
}

impl Units {
    /// Chooses `unit` for mass, length or angle, whichever it measures. Any other unit changes
    /// nothing.
    #[must_use]
    pub fn with(mut self, unit: Unit) -> Self {
        match unit.dimension() {
            Dimension::MASS => self.mass = Some(unit),
            Dimension::LENGTH => self.length = Some(unit),
            Dimension::ANGLE => self.angle = Some(unit),
            _ => {}
        }
        self
    }

    /// The unit of a number written without one. An angle has none unless one was chosen: degrees
    /// and radians are too easily mistaken for each other.
    pub fn bare(&self, dimension: Dimension) -> Option<Unit> {
        (dimension != Dimension::ANGLE || self.angle.is_some()).then(|| self.derive(dimension))
    }

    /// The unit in which to show a quantity: the chosen ones, but newtons and watts for loads, and
    /// degrees for an angle unless another unit was chosen.
    pub fn display(&self, dimension: Dimension) -> Unit {
        let [mass, _, _, time] = dimension.powers();
        match dimension {
            Dimension::POWER => named("W"),
            Dimension::TORQUE => named("N").times(&named("m"), 1),
            Dimension::ANGLE if self.angle.is_none() => named("deg"),
            _ if mass == 1 && time == -2 => {
                named("N").times(&self.derive(dimension / Dimension::FORCE), 1)
            }
            _ => self.derive(dimension),
        }
    }

    fn derive(&self, dimension: Dimension) -> Unit {
        let bases = [(&self.mass, "kg"), (&self.length, "m"), (&self.angle, "rad"), (&None, "s")];
        let powers = bases.into_iter().zip(dimension.powers()).filter(|(_, power)| *power != 0);
        powers.fold(Unit::one(), |unit, ((chosen, si), power)| match chosen {
            Some(chosen) => unit.times(chosen, power),
            None => unit.times(&named(si), power),
        })
    }
}

fn named(symbol: &str) -> Unit {
    names::lookup(symbol).expect("the SI units have names")
}
