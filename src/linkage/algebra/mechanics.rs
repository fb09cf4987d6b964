//! A linkage's loop equations, momentum and energy, written out as expressions.

use std::collections::BTreeSet;

use crate::exact::{Complex, One, Scalar, dot};
use crate::linkage::{Combination, Frame, Linear, Linkage, Pin, Point, Vector};
use crate::poly::{Expr, Var};

/// The mechanics of a linkage as expressions in its [coordinates](Self::coordinates), their rates,
/// the symbols of its geometry and its [unknowns](Linkage::unknowns). All is in SI.
///
/// Each link is reached from the ground by a shortest chain of joints, and each other joint closes
/// a loop. The expressions hold wherever the loop equations do, and so in every mode.
///
/// ```
/// use counterpoise::linkage::{FourBar, Mechanics};
/// use counterpoise::poly::Expr;
///
/// let mechanics = Mechanics::new(&FourBar::new(1, 3, 4, 5).builder().build()?);
/// let gap: Expr = "5 + 3*cos(theta_2) - cos(theta_1) - 4*cos(theta_3)".parse()?;
/// assert_eq!(mechanics.loop_equations()[0].re, gap);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mechanics {
    coordinates: Vec<Coordinate>,
    loop_equations: Vec<Point>,
    points: Vec<(String, Point)>,
    frames: Vec<Frame<Expr>>,
    unknowns: Vec<Expr>,
}

/// An angle or a slide, as a pair of symbols. Where the geometry or an earlier coordinate has taken
/// a name, `_` is added to it until it is free.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coordinate {
    /// `theta_NAME` is the angle from the world's x axis to that of link `NAME`, and of the later
    /// links that sliders keep parallel to it. `s_NAME` is how far the point of the sliding link
    /// `NAME` is from `through`, in multiples of `direction`.
    pub value: Var,
    /// Its rate of change: `omega_NAME` or `v_NAME`.
    pub rate: Var,
    /// That link, as an index into [`Linkage::links`].
    pub link: usize,
}

impl Mechanics {
    /// Writes out the mechanics of a linkage. Its masses, pose and drives play no part.
    pub fn new(linkage: &Linkage) -> Self {
        let (loops, mut taken) = (linkage.loops(), linkage.geometry_symbols());
        let (mut coordinates, mut vectors) = (Vec::new(), Vec::<Point>::new());
        let mut coordinate = |names: [&str; 2], link: usize| {
            let named = |name| format!("{name}_{}", linkage.links()[link].name());
            let [value, rate] = names.map(|name| fresh(named(name), &mut taken));
            let symbol = Expr::from(&value);
            coordinates.push(Coordinate { value, rate, link });
            symbol
        };
        for (k, vector) in loops.vectors.iter().enumerate() {
            vectors.push(match *vector {
                Vector::Ground => Point::one(),
                Vector::Rotation { link } => {
                    let (cosine, sine) = coordinate(["theta", "omega"], link).cos_sin();
                    Point::new(cosine, sine)
                }
                Vector::Displacement { link } => {
                    let guide = &loops.guides[k - loops.angles()];
                    let line = &guide.direction * &vectors[loops.rotations[guide.carrier]];
                    line.scale(coordinate(["s", "v"], link))
                }
            });
        }
        let rate = |x: &Point| Point::new(rate(&x.re, &coordinates), rate(&x.im, &coordinates));
        let rates: Vec<_> = vectors.iter().map(rate).collect();
        let value = |sum: &Combination| sum.evaluate(&vectors, Expr::clone);
        let place = |pin: Pin<'_>| (pin.name.to_owned(), value(&loops.place(&pin)));
        Self {
            loop_equations: loops.closures.iter().map(value).collect(),
            points: linkage.pins().into_iter().map(place).collect(),
            frames: loops.frames(&vectors, &rates, Expr::clone),
            unknowns: linkage.unknowns().iter().map(|name| Expr::symbol(name)).collect(),
            coordinates,
        }
    }

    /// The angles, then the slides.
    pub fn coordinates(&self) -> &[Coordinate] {
        &self.coordinates
    }

    /// For each independent loop, the gap at the joint that closes it. Its x and y must vanish.
    pub fn loop_equations(&self) -> &[Point] {
        &self.loop_equations
    }

    /// The world position of the point with this name.
    pub fn position(&self, point: &str) -> Option<&Point> {
        self.points.iter().find(|(name, _)| name == point).map(|(_, at)| at)
    }

    /// The derivative in time of an expression in the coordinates. That of a loop equation is the
    /// equation that the rates must meet.
    pub fn rate(&self, of: &Expr) -> Expr {
        rate(of, &self.coordinates)
    }

    /// The linear momentum, Σ m·ṗ + q·ż, where a link's frame has the origin p and the x axis z.
    /// The shaking force is minus its rate.
    pub fn linear_momentum(&self) -> Point {
        Complex::new(self.total(Linear::Momentum, 0), self.total(Linear::Momentum, 1))
    }

    /// The angular momentum about the world's origin, Σ m·p × ṗ + p × q·ż + q·z × ṗ + J·z × ż. The
    /// shaking moment is minus its rate.
    pub fn angular_momentum(&self) -> Expr {
        self.total(Linear::AngularMomentum, 0)
    }

    /// The kinetic energy, Σ m·|ṗ|²/2 + ṗ·(q·ż) + J·|ż|²/2.
    pub fn kinetic_energy(&self) -> Expr {
        self.total(Linear::Energy, 0) / Expr::from(2)
    }

    fn total(&self, quantity: Linear, component: usize) -> Expr {
        dot(&quantity.components(&self.frames)[component], &self.unknowns)
    }
}

fn rate(of: &Expr, coordinates: &[Coordinate]) -> Expr {
    coordinates.iter().map(|own| of.derivative(&own.value) * Expr::from(&own.rate)).sum()
}

/// A symbol of about this name that was not taken, and now is.
fn fresh(mut name: String, taken: &mut BTreeSet<Var>) -> Var {
    while !taken.insert(Var::new(&name)) {
        name.push('_');
    }
    Var::new(&name)
}
