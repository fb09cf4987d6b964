//! A linkage as polynomial equations of degree at most 2.
//!
//! Each moving link has four coordinates: the cosine and sine of its frame's angle, and the x and y
//! of its frame's origin. All angles are numbered before all origins, so that elimination removes
//! the origins first.

use crate::exact::{Complex, One, Zero};
use crate::linkage::{Assembly, Frame, Linear, Linkage, Point};
use crate::poly::ideal::{Graded, Monomial};
use crate::poly::{Expr, float};

type Vector = Complex<Graded>;

/// The equations of a linkage, in the order that docs/certificates.md gives.
#[derive(Clone, Debug)]
pub(crate) struct Equations {
    moving_links: usize,
    pub polynomials: Vec<Graded>,
}

impl Equations {
    pub fn new(linkage: &Linkage) -> Self {
        let mut this = Self { moving_links: linkage.moving_links().len(), polynomials: Vec::new() };
        let mut polynomials = Vec::new();
        for link in 1..=this.moving_links {
            let Complex { re, im } = this.axis(link);
            polynomials.push(&re * &re + &im * &im - Graded::constant(Expr::one()));
        }
        polynomials.extend(linkage.joints().iter().flat_map(|joint| joint.equations(&this)));
        this.polynomials = polynomials;
        this
    }

    /// The coordinates of an assembly.
    pub fn pose(linkage: &Linkage, assembly: &Assembly) -> Vec<f64> {
        let vectors = assembly.vectors();
        let frames = linkage.loops().frames(&vectors, &vectors, float);
        let (axes, origins) = (frames.iter().map(|f| f.axis), frames.iter().map(|f| f.origin));
        axes.chain(origins).flat_map(|vector| [vector.re, vector.im]).collect()
    }

    pub fn coordinate_count(&self) -> usize {
        4 * self.moving_links
    }

    /// The coordinates of the x axis of a moving link, which counts from 1.
    pub fn axis_coordinates(&self, link: usize) -> [usize; 2] {
        [2 * link - 2, 2 * link - 1]
    }

    pub fn origin_coordinates(&self, link: usize) -> [usize; 2] {
        self.axis_coordinates(link + self.moving_links)
    }

    /// The letter of a coordinate (c, s, x or y), and the number of its link.
    pub fn meaning(&self, coordinate: usize) -> (char, usize) {
        let pair = coordinate / 2;
        (
            [['c', 's'], ['x', 'y']][pair / self.moving_links][coordinate % 2],
            pair % self.moving_links + 1,
        )
    }

    /// The frames of the moving links.
    pub fn frames(&self) -> Vec<Frame<Graded>> {
        let rate = |vector: &Vector| Complex::new(vector.re.rate(), vector.im.rate());
        let frame = |link: usize| {
            let (origin, axis) = (self.position(link, &Point::zero()), self.axis(link));
            Frame { origin_rate: rate(&origin), axis_rate: rate(&axis), origin, axis }
        };
        (1..=self.moving_links).map(frame).collect()
    }

    /// Each component of these quantities, for a unit of each unknown.
    pub fn components(&self, quantities: &[Linear]) -> Vec<Vec<Graded>> {
        let frames = self.frames();
        quantities.iter().flat_map(|quantity| quantity.components(&frames)).collect()
    }

    /// What vanishes if two vectors, each fixed in the frame of a link, are equal in the world.
    pub fn equal_vectors(&self, a: (usize, &Point), b: (usize, &Point)) -> [Graded; 2] {
        difference(self.vector(a.0, a.1), self.vector(b.0, b.1))
    }

    /// The same for two points: the x and the y of the way from the second to the first.
    pub fn equal_points(&self, a: (usize, &Point), b: (usize, &Point)) -> [Graded; 2] {
        difference(self.position(a.0, a.1), self.position(b.0, b.1))
    }

    /// A vector that is fixed in the frame of a link, in the world.
    pub fn vector(&self, link: usize, own: &Point) -> Vector {
        let Complex { re: c, im: s } = self.axis(link);
        Complex::new(c.scaled(&own.re) - s.scaled(&own.im), s.scaled(&own.re) + c.scaled(&own.im))
    }

    fn axis(&self, link: usize) -> Vector {
        match link {
            0 => Complex::new(Graded::constant(Expr::one()), Graded::zero()),
            _ => variables(self.axis_coordinates(link)),
        }
    }

    fn position(&self, link: usize, at: &Point) -> Vector {
        let arm = self.vector(link, at);
        if link == 0 {
            return arm;
        }
        let origin = variables(self.origin_coordinates(link));
        Complex::new(origin.re + arm.re, origin.im + arm.im)
    }
}

fn variables(coordinates: [usize; 2]) -> Vector {
    let [x, y] = coordinates.map(|k| Monomial::new([k]).into());
    Complex::new(x, y)
}

fn difference(a: Vector, b: Vector) -> [Graded; 2] {
    [a.re - b.re, a.im - b.im]
}
