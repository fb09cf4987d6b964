//! The equations of section 2, as identities in symbols.

use crate::equivalence::{JointSide, decompose};
use crate::exact::{Field, Zero};
use crate::inertia::{PlanarInertia, PointMass, Remainder, cross};
use crate::linkage::{Link, Linkage, Point};
use crate::papers::Claim;
use crate::papers::notation::{place, value};
use crate::poly::Expr;

pub(super) fn decomposition() -> Vec<Claim> {
    vec![
        Claim::confirmed("(1)", "the mass, centre and inertia of a set of point masses", || {
            let points = [mass("m1", "x1,y1")?, mass("m2", "x2,y2")?, mass("m3", "x3,0")?];
            let (body, total) = (
                points.iter().map(PointMass::inertia).sum::<PlanarInertia<_>>(),
                value("m1 + m2 + m3")?,
            );
            let centre =
                points.iter().map(|point| point.at() * point.mass()).sum::<Point>() / &total;
            let about_origin: Expr =
                points.iter().map(|point| point.mass() * point.at().norm_sqr()).sum();
            Some(
                body.inertia_about_centre()? == about_origin - total * centre.norm_sqr()
                    && body.centre()? == centre,
            )
        }),
        Claim::confirmed("(2)", "two point masses, one of them anywhere", || {
            let (r2, arm) = (place("x2,0")?, place("x-x2,y")?);
            let split = body()?.split_at(&r2);
            let (mt, g) = (value("mt")?, value("g")?);
            let about_r2 = &mt * arm.norm_sqr() + &g;
            let first = PointMass::new(
                mt.squared() * arm.norm_sqr() / &about_r2,
                place("x,y")? + &arm * (&g / (&mt * arm.norm_sqr())),
            );
            Some(
                *split.chosen.mass() == mt * g / about_r2
                    && split.remainder == Remainder::Point(first),
            )
        }),
        Claim::confirmed("(3), (4)", "the masses m1 and m2 when more points are given", || {
            let ([first, second, third], mt) = (three_points()?, value("mt")?);
            let (to_third, to_centre) = (second.at() - third.at(), second.at() - place("x,y")?);
            let above = (&to_third * third.mass() - &to_centre * &mt).norm_sqr();
            let below =
                third.mass() * to_third.norm_sqr() - &mt * to_centre.norm_sqr() - value("g")?;
            Some(
                *first.mass() == -above / below
                    && *second.mass() == mt - first.mass() - third.mass(),
            )
        }),
        Claim::corrected(
            "(5)",
            "the place r1",
            "the sum starts at i = 3",
            "it starts at i = 2, as in the preprint",
            || {
                let [first, second, third] = three_points()?;
                let moment = |point: &PointMass<Expr>| point.at() * point.mass();
                let printed = body()?.first_moment() - moment(&third);
                Some(printed != moment(&first) && printed - moment(&second) == moment(&first))
            },
        )
        .perhaps_misread("it is one digit"),
        Claim::confirmed(
            "(6) to (8), Fig. 2",
            "whatever m3 is, r1 lies on one circle through r2 and r3, and g = mt·(R² − |c − d|²)",
            || {
                let points = three_points()?;
                let circle = body()?.circle_of_solutions(points[1].at(), points[2].at())?;
                let power = |at: &Point| &circle.radius_squared - (at - &circle.centre).norm_sqr();
                Some(
                    points.iter().all(|point| power(point.at()).is_zero())
                        && value("mt")? * power(&place("x,y")?) == value("g")?,
                )
            },
        ),
        Claim::confirmed(
            "section 2.2, (9)",
            "equivalent serial chains have the same point masses",
            || {
                let [plain, loaded] =
                    [chain("0", "0")?, chain("a", "b")?].map(|chain| decompose(&chain, &[]).ok());
                let (plain, loaded) = (plain?, loaded?);
                Some(plain.remainders() == loaded.remainders() && plain.cuts().len() == 0)
            },
        ),
    ]
}

pub(super) fn bounds() -> Vec<Claim> {
    vec![
        Claim::confirmed(
            "section 2.3.1, item 1",
            "the mass has the sign of m when the centre is on the side of the \
             joints' line that r is on",
            || {
                let link = OnCircle::new()?;
                let side = |at: &Point| cross(&(&link.u2 - &link.u1), &(at - &link.u1));
                let body = link.body(value("a1")?)?;
                Some(body.mass() * side(&body.centre()?) == value("m")? * side(&link.r))
            },
        ),
        Claim::corrected(
            "section 2.3.1, item 2, (10)",
            "what happens when the centre of mass leaves the circle",
            "the mass becomes negative",
            "the inertia does: g/mt = R² − |c − d|², and the mass stays as it is",
            || {
                let body = OnCircle::new()?.body(value("a1")?)?;
                let general = body.inertia_about_centre()? / body.mass()
                    == value("R^2")? - body.centre()?.norm_sqr();
                let outside = mass("2", "0,1")?.inertia() + mass("-1", "1,0")?.inertia();
                Some(
                    general
                        && outside.mass().is_positive()
                        && outside.inertia_about_centre()?.is_negative(),
                )
            },
        ),
        Claim::corrected(
            "(11)",
            "the joint masses at which the inertia is zero",
            "(m·(a1 + a2) + a1·a2)·R² = r·(a1·u1 + a2·u1) + a1·a2·u2·u2",
            "(m·(a1 + a2) + a1·a2)·R² = m·r·(a1·u1 + a2·u2) + a1·a2·u1·u2",
            || {
                let link = OnCircle::new()?;
                let (OnCircle { u1, u2, r }, a1) = (&link, link.least()?);
                let (m, a2) = (value("m")?, value("a2")?);
                let left = (&m * (&a1 + &a2) + &a1 * &a2) * value("R^2")?;
                let printed = (&a1 + &a2) * dot(r, u1) + &a1 * &a2 * dot(u2, u2);
                Some(
                    left != printed
                        && left == m * dot(r, &(u1 * &a1 + u2 * &a2)) + a1 * a2 * dot(u1, u2),
                )
            },
        ),
        Claim::confirmed("(12)", "the least a1 for a given a2", || {
            let link = OnCircle::new()?;
            let (OnCircle { u1, u2, r }, m, a2, squared) =
                (&link, value("m")?, value("a2")?, value("R^2")?);
            let below = dot(&(r * &m + u2 * &a2), u1) - (&m + &a2) * &squared;
            let printed = -a2 * m * (dot(u2, r) - squared) / below;
            Some(printed == link.least()? && link.body(printed)?.inertia_about_centre()?.is_zero())
        }),
        Claim::confirmed("(13)", "the least a1 when the other joint is on the ground", || {
            let link = OnCircle::new()?;
            let (OnCircle { u1, u2, r }, squared) = (&link, value("R^2")?);
            let printed = -value("m")? * (dot(u2, r) - &squared) / (dot(u2, u1) - squared);
            let crank = Link::new("1").with_point("A", u2.re.clone(), u2.im.clone()).with_point(
                "B",
                u1.re.clone(),
                u1.im.clone(),
            );
            let dyad = Linkage::builder()
                .link(Link::new(Link::GROUND).with_point("A", 0, 0))
                .link(crank.with_inertia(PlanarInertia::point(value("m")?, r.clone())))
                .link(
                    Link::new("2").with_point("B", 0, 0).with_inertia(mass("1", "1,0")?.inertia()),
                );
            let ranges = decompose(&dyad.build().ok()?, &[]).ok()?.ranges(&[]).ok()?;
            let range = ranges.iter().find(|range| range.joint == JointSide::new("1", "B"))?;
            Some(range.lower.outside() == Some(&printed))
        }),
        Claim::confirmed(
            "section 2.3.1, step 1",
            "at that a1 the centre of mass moves along the tangent at the ground joint",
            || {
                let link = OnCircle::new()?;
                let a1 = -value("m")? * (&link.r - &link.u2).norm_sqr()
                    / (&link.u1 - &link.u2).norm_sqr();
                Some(dot(&(link.body(a1)?.centre()? - &link.u2), &link.u2).is_zero())
            },
        ),
    ]
}

fn mass(mass: &str, at: &str) -> Option<PointMass<Expr>> {
    Some(PointMass::new(value(mass)?, place(at)?))
}

fn dot(a: &Point, b: &Point) -> Expr {
    (a.conj() * b).re
}

fn body() -> Option<PlanarInertia<Expr>> {
    Some(PlanarInertia::from_centre(value("mt")?, place("x,y")?, value("g")?))
}

/// The body as masses at r1, at r2 = (1, 0) and at r3 = (0, 0), which only chooses the frame.
fn three_points() -> Option<[PointMass<Expr>; 3]> {
    let third = mass("m3", "0,0")?;
    let split = body()?.split_among(&place("1,0")?, std::slice::from_ref(&third));
    let Remainder::Point(first) = split.remainder else { return None };
    Some([first, split.chosen, third])
}

/// A double pendulum with more mass on its pivot, and mass moved across its elbow.
fn chain(pivot: &str, elbow: &str) -> Option<Linkage> {
    let plain = PlanarInertia::from_centre(2.into(), place("1,1")?, 3.into());
    let upper = plain.clone() + mass(pivot, "0,0")?.inertia() - mass(elbow, "2,0")?.inertia();
    let links = Linkage::builder()
        .link(Link::new(Link::GROUND).with_point("A", 0, 0))
        .link(Link::new("1").with_point("A", 0, 0).with_point("B", 2, 0).with_inertia(upper))
        .link(
            Link::new("2")
                .with_point("B", 0, 0)
                .with_inertia(plain + mass(elbow, "0,0")?.inertia()),
        );
    links.build().ok()
}

/// Two joints and a point mass anywhere on a circle of radius R about the origin.
struct OnCircle {
    u1: Point,
    u2: Point,
    r: Point,
}

impl OnCircle {
    fn new() -> Option<Self> {
        let at = |t: &str| place(&"R*(1-#^2)/(1+#^2),2*R*#/(1+#^2)".replace('#', t));
        Some(Self { u1: at("s")?, u2: at("0")?, r: at("t")? })
    }

    /// With m at r, `a1` at u1 and a2 at u2.
    fn body(&self, a1: Expr) -> Option<PlanarInertia<Expr>> {
        let masses = [(value("m")?, &self.r), (a1, &self.u1), (value("a2")?, &self.u2)];
        Some(masses.into_iter().map(|(mass, at)| PlanarInertia::point(mass, at.clone())).sum())
    }

    /// The a1 that leaves one point mass.
    fn least(&self) -> Option<Expr> {
        Some(-self.body(Expr::zero())?.split_at(&self.u1).chosen.mass())
    }
}
