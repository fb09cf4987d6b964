//! Points, and the shapes that are made of them.

use super::style::{Colour, Marker, Style};
use crate::exact::Complex;

pub(super) type Xy = Complex<f64>;

/// A point of a picture: `(x, y)`, `[x, y]` or a complex number.
pub trait Position {
    /// The point as x + iy.
    fn position(&self) -> Complex<f64>;
}

impl Position for Xy {
    fn position(&self) -> Xy {
        *self
    }
}

impl Position for (f64, f64) {
    fn position(&self) -> Xy {
        Xy::new(self.0, self.1)
    }
}

impl Position for [f64; 2] {
    fn position(&self) -> Xy {
        Xy::new(self[0], self[1])
    }
}

impl<P: Position> Position for &P {
    fn position(&self) -> Xy {
        (**self).position()
    }
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    Path { runs: Vec<Vec<Xy>>, closed: bool, style: Style },
    Circle { centre: Xy, radius: f64, style: Style },
    Arrow { from: Xy, to: Xy, style: Style },
    Marker { at: Xy, marker: Marker, colour: Colour, radius: f64 },
}

impl Shape {
    /// Points whose bounding box is that of the shape.
    pub(super) fn extent(&self) -> Vec<Xy> {
        match self {
            Self::Path { runs, .. } => runs.concat(),
            Self::Circle { centre, radius, .. } => {
                (0..4).map(|quarter| centre + Xy::i().powi(quarter) * radius).collect()
            }
            Self::Arrow { from, to, .. } => vec![*from, *to],
            Self::Marker { at, .. } => vec![*at],
        }
    }

    /// The same shape in other coordinates, in which lengths are `scale` times as long.
    pub(super) fn mapped(&self, map: impl Fn(Xy) -> Xy, scale: f64) -> Self {
        let mut shape = self.clone();
        match &mut shape {
            Self::Path { runs, .. } => runs.iter_mut().flatten().for_each(|at| *at = map(*at)),
            Self::Circle { centre, radius, .. } => {
                (*centre, *radius) = (map(*centre), *radius * scale)
            }
            Self::Arrow { from, to, .. } => (*from, *to) = (map(*from), map(*to)),
            Self::Marker { at, .. } => *at = map(*at),
        }
        shape
    }
}
