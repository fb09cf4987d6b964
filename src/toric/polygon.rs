//! Convex polygons with integer vertices.

use std::fmt;
use std::ops::Add;

use itertools::Itertools;
use num_integer::Integer;

use crate::exact::{Ranked, Rational};

/// A point of the integer lattice: the exponents of a monomial in two variables.
pub type Exponent = [i64; 2];

/// The convex hull of finitely many lattice points. It may be a segment, a point or empty.
///
/// Adding two polygons gives their Minkowski sum, {a + b : a ∈ A, b ∈ B}.
///
/// ```
/// use counterpoise::toric::Polygon;
///
/// let square = &Polygon::hull([[0, 0], [1, 0]]) + &Polygon::hull([[0, 0], [0, 1]]);
/// assert_eq!(square.vertices(), [[0, 0], [1, 0], [1, 1], [0, 1]]);
/// ```
///
/// # Panics
///
/// Arithmetic panics if a coordinate, or the difference of two, overflows an `i64`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(transparent)]
pub struct Polygon {
    vertices: Vec<Exponent>,
}

/// A side of a polygon: `length` times the shortest lattice vector along it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub start: Exponent,
    pub step: Exponent,
    pub length: i64,
}

/// `point + count·step`.
pub(super) fn advanced(point: Exponent, count: i64, step: Exponent) -> Exponent {
    [0, 1].map(|k| point[k].strict_add(count.strict_mul(step[k])))
}

pub(super) fn cross(a: Exponent, b: Exponent) -> i128 {
    i128::from(a[0]) * i128::from(b[1]) - i128::from(a[1]) * i128::from(b[0])
}

/// Positive if the way from `a` through `b` to `c` turns left.
fn turn(a: Exponent, b: Exponent, c: Exponent) -> i128 {
    cross(advanced(b, -1, a), advanced(c, -1, a))
}

impl Polygon {
    /// The convex hull of the points.
    pub fn hull(points: impl IntoIterator<Item = Exponent>) -> Self {
        let points = points.ranked().dedup().collect_vec();
        if points.len() < 2 {
            return Self { vertices: points };
        }
        let mut vertices = left_turning_chain(points.iter().copied());
        vertices.extend(left_turning_chain(points.into_iter().rev()));
        Self { vertices }
    }

    /// The corners, anticlockwise from the lowest of the leftmost.
    pub fn vertices(&self) -> &[Exponent] {
        &self.vertices
    }

    /// Whether a point is inside or on the boundary.
    pub fn contains(&self, point: Exponent) -> bool {
        match self.vertices[..] {
            [] => false,
            [only] => only == point,
            [a, b] => turn(a, b, point) == 0 && (a..=b).contains(&point),
            _ => self.sides().all(|(a, b)| turn(a, b, point) >= 0),
        }
    }

    /// The polygon moved by a vector.
    #[must_use]
    pub fn translated(&self, by: Exponent) -> Self {
        Self { vertices: self.vertices.iter().map(|&vertex| advanced(vertex, 1, by)).collect() }
    }

    /// The lower left and the upper right corner of the least box around it; the origin if empty.
    pub fn bounds(&self) -> [Exponent; 2] {
        let range = |k: usize| self.vertices.iter().map(|v| v[k]).minmax().into_option();
        let [x, y] = [0, 1].map(|k| range(k).unwrap_or_default());
        [[x.0, y.0], [x.1, y.1]]
    }

    /// Twice the area, which is an integer.
    pub fn double_area(&self) -> u128 {
        self.sides().map(|(a, b)| turn(self.vertices[0], a, b).unsigned_abs()).sum()
    }

    pub(crate) fn area(&self) -> Rational {
        Rational::from_parts(self.double_area().into(), 2u8.into())
    }

    /// The number of lattice points inside or on the boundary, by Pick's theorem.
    pub fn lattice_point_count(&self) -> u128 {
        let boundary: u128 = self.edges().map(|edge| u128::from(edge.length.unsigned_abs())).sum();
        (self.double_area() + boundary) / 2 + u128::from(!self.vertices.is_empty())
    }

    /// The lattice points inside or on the boundary. It looks at every point of the bounding box.
    pub(crate) fn lattice_points(&self) -> impl Iterator<Item = Exponent> {
        let [low, high] = self.bounds();
        let grid = (low[0]..=high[0]).cartesian_product(low[1]..=high[1]);
        grid.map(Exponent::from).filter(|&point| self.contains(point))
    }

    /// The sides, anticlockwise. A segment has two, there and back.
    pub(crate) fn edges(&self) -> impl Iterator<Item = Edge> {
        self.sides().filter(|(start, end)| start != end).map(|(start, end)| {
            let side = advanced(end, -1, start);
            let length = side[0].gcd(&side[1]);
            Edge { start, step: side.map(|coordinate| coordinate / length), length }
        })
    }

    fn sides(&self) -> impl Iterator<Item = (Exponent, Exponent)> {
        self.vertices.iter().copied().circular_tuple_windows()
    }
}

/// Half of the hull of sorted points, without its last vertex (Andrew's monotone chain).
fn left_turning_chain(points: impl Iterator<Item = Exponent>) -> Vec<Exponent> {
    let mut chain = Vec::new();
    for point in points {
        while matches!(chain[..], [.., a, b] if turn(a, b, point) <= 0) {
            chain.pop();
        }
        chain.push(point);
    }
    chain.pop();
    chain
}

impl Add for &Polygon {
    type Output = Polygon;
    fn add(self, other: Self) -> Polygon {
        let pairs = self.vertices.iter().cartesian_product(&other.vertices);
        Polygon::hull(pairs.map(|(&a, &b)| advanced(a, 1, b)))
    }
}

/// The vertices, as in `(0, 0) (1, 0) (0, 1)`.
impl fmt::Display for Polygon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.vertices.iter().map(|[x, y]| format!("({x}, {y})")).join(" "))
    }
}
