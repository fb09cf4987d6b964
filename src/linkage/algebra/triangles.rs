//! Three links that are pinned to each other, and so turn as one.

use itertools::Itertools;

use crate::exact::{Field, Scalar};
use crate::linkage::{Assembly, Equations, Linkage, Pin, Point};
use crate::poly::Expr;
use crate::poly::ideal::Graded;

pub(crate) struct Triangle {
    pub links: [usize; 3],
    /// The law of cosines, as linear equations in the axes of the first two links.
    pub laws: [Graded; 2],
}

impl Linkage {
    /// The rigid triangles, each lying to the side that `assembly` shows.
    pub(crate) fn triangles(&self, equations: &Equations, assembly: &Assembly) -> Vec<Triangle> {
        let pins = self.pins().into_iter().filter(|pin| pin.on.len() > 1).collect_vec();
        let relation = |[p, q, r]: [&Pin<'_>; 3]| {
            let ((first, u), (second, v), (third, w)) = (side(p, q)?, side(p, r)?, side(q, r)?);
            [first, second, third].iter().all_unique().then_some(())?;
            let [at_p, at_q, at_r] = [p, q, r].map(|pin| assembly.point(pin.name));
            let is_anticlockwise = ((at_q? - at_p?).conj() * (at_r? - at_p?)).im > 0.0;

            // v = (x + iy)·u in the world, where 2·|u|²·x = |u|² + |v|² − |w|².
            let along = u.norm_sqr() + v.norm_sqr() - w.norm_sqr();
            let across =
                (Expr::from(4) * u.norm_sqr() * v.norm_sqr() - along.squared()).square_root()?;
            let turn = Point::new(along, if is_anticlockwise { across } else { -across });
            let scaled = v.scale(Expr::from(2) * u.norm_sqr());
            let laws = equations.equal_vectors((second, &scaled), (first, &(turn * u)));
            Some(Triangle { links: [first, second, third], laws })
        };
        pins.iter().array_combinations().filter_map(relation).collect()
    }
}

/// A link that has both pins, and the vector between them in its frame.
fn side(from: &Pin<'_>, to: &Pin<'_>) -> Option<(usize, Point)> {
    let mut pairs = from.on.iter().cartesian_product(&to.on);
    pairs.find(|(a, b)| a.0 == b.0).map(|(a, b)| (a.0, b.1 - a.1))
}
