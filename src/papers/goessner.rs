//! Gössner: point masses for a polygon.

use itertools::Itertools;

use super::notation::{place, value};
use super::{Claim, Paper};
use crate::exact::{Complex, Field, One, Rational, Zero};
use crate::inertia::{Lamina, Matching, PlanarInertia, PointMass, VertexRule, cross};
use crate::linkage::Point;
use crate::poly::{Expr, Var};

pub(super) const PAPER: Paper =
    Paper {
        key: "goessner", citation: "S. Gössner, Equimomental Polygonal Systems, 2021", claims
    };

const TRIANGLE: &str = "0,0 x1,y1 x2,y2";
const RIGHT_TRIANGLE: &str = "0,0 a,0 0,b";
const CONCAVE: &str = "0,0 9,0 9,1 1,1 1,7 0,7";

fn claims() -> Vec<Claim> {
    [bodies(), triangles(), polygons()].concat()
}

fn bodies() -> Vec<Claim> {
    let body = || Some(PlanarInertia::new(value("M")?, Point::zero(), value("J")?));
    vec![
        Claim::not_checkable(
            "section 1",
            "a body in space needs four point masses",
            "It is cited from Routh, and is not about bodies in the plane.",
        ),
        Claim::confirmed(
            "(1), Fig. 1b",
            "two masses in the ratio λ, at √(λJ/M) and −√(J/λM)",
            || {
                let points = body()?.two_points(&value("k")?, &Point::one()).ok()?;
                let [r1, r2] = points.each_ref().map(|point| point.at().re.squared());
                let is_printed = *points[0].mass() == value("M/(1 + k)")?
                    && r1 == value("k*J/M")?
                    && r2 == value("J/(k*M)")?;
                Some(is_printed && total(&points) == body()?)
            },
        ),
        Claim::confirmed(
            "Fig. 1c",
            "two masses at r1 and r2, and M + J/(r1·r2) at the centroid",
            || {
                let points =
                    body()?.collinear_points([value("r1")?, value("r2")?], &Point::one()).ok()?;
                let printed = ["J/(r1^2 - r1*r2)", "J/(r2^2 - r1*r2)", "M + J/(r1*r2)"];
                Some(has_masses(&points, &printed)? && total(&points) == body()?)
            },
        ),
        Claim::confirmed("section 1", "masses at prescribed places may be negative", || {
            let rod = PlanarInertia::new(Expr::one(), Point::zero(), Expr::one());
            let points = rod.collinear_points([1.into(), 2.into()], &Point::one()).ok()?;
            Some(points.iter().any(|point| point.mass().is_negative()))
        }),
    ]
}

fn triangles() -> Vec<Claim> {
    let inertia = || value("(x1*y2 - x2*y1)/12*(x1^2 + y1^2 + x1*x2 + y1*y2 + x2^2 + y2^2)");
    vec![
        Claim::confirmed("(2)", "the signed area of a triangle", || {
            let area = over_triangle(|_| Expr::one())?;
            Some(area == value("(x1*y2 - x2*y1)/2")? && area == *plate(TRIANGLE)?.area())
        }),
        Claim::confirmed("(3)", "its centroid is (p1 + p2)/3", || {
            let centroid = Point::new(over_triangle(|p| p.re)?, over_triangle(|p| p.im)?)
                / over_triangle(|_| Expr::one())?;
            Some(
                centroid == place("(x1+x2)/3,(y1+y2)/3")?
                    && centroid == *plate(TRIANGLE)?.centroid(),
            )
        }),
        Claim::confirmed(
            "(4)",
            "its inertia about the origin is M·(p1² + p1·p2 + p2²)/6",
            || {
                Some(
                    over_triangle(|p| p.norm_sqr())? == inertia()?
                        && *plate(TRIANGLE)?.inertia().second_moment() == inertia()?,
                )
            },
        ),
        Claim::confirmed(
            "Fig. 4",
            "a third of its mass on each midpoint has its inertia about every line",
            || {
                let points = plate(TRIANGLE)?.midpoint_masses().ok()?;
                let line = place("u,v")?;
                let distance = |p: &Point| (cross(&line, p) - Expr::symbol("w")).squared();
                Some(
                    points.iter().map(|point| point.mass() * distance(point.at())).sum::<Expr>()
                        == over_triangle(|p| distance(&p))?,
                )
            },
        ),
        Claim::confirmed(
            "(5) to (8), Table 1",
            "either assumption gives the two outer vertices the triangle's inertia",
            || {
                let (p, q) = (place("x1,y1")?, place("x2,y2")?);
                let [a, b] = VertexRule::EqualMasses.shares(&p, &q, &Expr::one())?;
                let [c, d] = VertexRule::EqualInertias.shares(&p, &q, &Expr::one())?;
                let (p, q, inertia) = (p.norm_sqr(), q.norm_sqr(), inertia()?);
                Some(
                    a == b
                        && &c * &p == &d * &q
                        && a * &p + b * &q == inertia
                        && c * p + d * q == inertia,
                )
            },
        ),
    ]
}

fn polygons() -> Vec<Claim> {
    let model = |lamina: &Lamina<Expr>| lamina.goessner_masses(VertexRule::EqualInertias).ok();
    let keeps_mass_and_inertia = |outline: &str| {
        let lamina = plate(outline)?;
        let body = total(&model(&lamina)?);
        Some(
            *body.mass() == lamina.mass()
                && body.inertia_about(lamina.centroid()) == lamina.polar_inertia(),
        )
    };
    vec![
        Claim::confirmed(
            "(9), (10)",
            "area and centroid as sums over triangles, wherever the origin is",
            || {
                let lamina = plate("x0,y0 x1,y1 x2,y2 x3,y3")?;
                let edges = || lamina.outline().iter().circular_tuple_windows();
                let area = edges().map(|(p, q)| cross(p, q)).sum::<Expr>() / Expr::from(2);
                let moment =
                    edges().map(|(p, q)| (p + q) * cross(p, q)).sum::<Point>() / Expr::from(6);
                Some(area == *lamina.area() && moment == lamina.centroid() * area)
            },
        ),
        Claim::confirmed(
            "(11), (12)",
            "the triangles on the centroid add up to the polygon's mass and inertia",
            || {
                let lamina = plate("0,0 a,0 a,1 0,b")?;
                let spokes = lamina.outline().iter().map(|p| p - lamina.centroid()).collect_vec();
                let parts = spokes.iter().circular_tuple_windows().map(|(p, q)| {
                    let mass = cross(p, q) / Expr::from(2);
                    (
                        mass.clone(),
                        mass * (p.norm_sqr() + (p.conj() * q).re + q.norm_sqr()) / Expr::from(6),
                    )
                });
                let (masses, inertias): (Vec<_>, Vec<_>) = parts.unzip();
                Some(
                    masses.into_iter().sum::<Expr>() == lamina.mass()
                        && inertias.into_iter().sum::<Expr>() == lamina.polar_inertia(),
                )
            },
        ),
        Claim::confirmed(
            "(13), (14)",
            "the vertex masses and the centre mass keep the mass and the inertia",
            || Some(keeps_mass_and_inertia(RIGHT_TRIANGLE)? && keeps_mass_and_inertia(CONCAVE)?),
        ),
        Claim::corrected(
            "section 2.3",
            "the centroid of those point masses",
            "it is that of the polygon",
            "in general it is not: for the triangle (0, 0), (4, 0), (0, 3) it is \
             off by (−1007/5694, −241/3796)",
            || {
                let triangle = plate("0,0 4,0 0,3")?;
                let shift = total(&model(&triangle)?).centre()? - triangle.centroid();
                let ours = triangle.vertex_masses(Matching::PolarInertia).ok()?;
                Some(shift == place("-1007/5694,-241/3796")? && total(&ours) == triangle.inertia())
            },
        ),
        Claim::confirmed(
            "section 5",
            "the method also runs on a polygon that crosses itself",
            || {
                let crossed = "0,0 4,3 4,-2 0,1";
                Some(plate(crossed)?.crossing().is_some() && keeps_mass_and_inertia(crossed)?)
            },
        ),
        Claim::confirmed(
            "section 5",
            "its masses can be negative; other masses at the same points avoid that",
            || {
                let lamina = plate("0,0 9,0 9,1 1,1 1,8 9,8 9,9 0,9")?;
                let has_negative = |points: &[PointMass<Expr>]| {
                    points.iter().any(|point| point.mass().is_negative())
                };
                Some(
                    has_negative(&model(&lamina)?)
                        && !has_negative(&lamina.vertex_masses(Matching::PolarInertia).ok()?),
                )
            },
        ),
    ]
}

fn plate(outline: &str) -> Option<Lamina<Expr>> {
    Lamina::new(outline.split(' ').map(place).collect::<Option<Vec<_>>>()?, []).ok()
}

fn total(points: &[PointMass<Expr>]) -> PlanarInertia<Expr> {
    points.iter().map(PointMass::inertia).sum()
}

fn has_masses(points: &[PointMass<Expr>], printed: &[&str]) -> Option<bool> {
    points
        .iter()
        .zip(printed)
        .try_fold(true, |all, (point, mass)| Some(all && *point.mass() == value(mass)?))
}

/// The integral of a polynomial over the triangle s·p1 + t·p2, term by term:
/// ∫∫ sⁱ·tʲ = i!·j!/(i + j + 2)!.
fn over_triangle(integrand: impl Fn(Complex<Expr>) -> Expr) -> Option<Expr> {
    let factorial = |n: i64| (1..=n).map(Rational::from).product::<Rational>();
    let mut integral = Expr::zero();
    for (i, rest) in integrand(place("s*x1+t*x2,s*y1+t*y2")?).coefficients_in(&Var::new("s"))? {
        for (j, coefficient) in rest.coefficients_in(&Var::new("t"))? {
            integral +=
                coefficient * Expr::from(factorial(i) * factorial(j) / factorial(i + j + 2));
        }
    }
    Some(integral * value("x1*y2 - x2*y1")?)
}
