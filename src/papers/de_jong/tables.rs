//! The four-bar of section 3.

use itertools::Itertools;

use crate::equivalence::{Choices, Decomposition, JointSide, compare, decompose};
use crate::exact::{Field, Rational};
use crate::inertia::{PlanarInertia, Remainder};
use crate::linkage::{Link, Linkage};
use crate::papers::Claim;
use crate::papers::notation::{place, value};
use crate::poly::Expr;

/// The joint masses of Table 2, in the order of [`JOINTS`], with the sign of the last corrected.
const FIRST: [&str; 4] = ["0.27", "-0.03", "-0.03", "0.15"];
const SECOND: [&str; 4] = ["0.04", "0.28", "0.03", "-0.03"];
const JOINTS: [&str; 4] = ["a10", "a20", "a32", "a31"];

pub(super) fn claims() -> Vec<Claim> {
    let (first, second) = (mechanism(FIRST), mechanism(SECOND));
    let (first, second) = (first.as_ref(), second.as_ref());
    let centre =
        |design: Option<&Linkage>, link: usize| design?.moving_links()[link].inertia()?.centre();
    vec![
        Claim::confirmed(
            "Table 1",
            "with a31 = 0.15 kg, mechanism 1 reduces to these three point \
             masses, and a32 = −0.03 kg",
            || {
                let parts =
                    decompose(first?, &[(JointSide::new("3", "B"), value("0.15")?)]).ok()?;
                let has_a32 = parts.joint_mass(&JointSide::new("3", "C")) == Some(&value("-0.03")?);
                Some(has_a32 && parts.remainders() == table_1()?.remainders())
            },
        ),
        Claim::confirmed(
            "section 3",
            "the loop leaves one free choice, and 9 parameters of 12",
            || {
                let parts = decompose(first?, &[]).ok()?;
                let points =
                    parts.remainders().iter().filter(|rest| matches!(rest, Remainder::Point(_)));
                Some(parts.cuts().len() == 1 && 3 * points.count() == 9)
            },
        ),
        Claim::confirmed("Table 2, mechanism 1", "its masses, its inertias, c1 and c2", || {
            has_rows(first?, ["0.37 0.021 -0.66 0.07", "0.25 0.004 1.04 0.50", "0.37 0.012 -0.24"])
        }),
        Claim::corrected(
            "Table 2, mechanism 1",
            "the centre c3",
            "(−0.24, −1.22)",
            "(−0.24, 1.22)",
            || {
                let y = centre(first, 2)?.im;
                Some(!rounds_to(&y, "-1.22")? && rounds_to(&y, "1.22")?)
            },
        ),
        Claim::corrected(
            "Table 2, mechanism 2",
            "the joint mass a31",
            "0.03",
            "−0.03, which gives its masses, its inertias, c1 and c3",
            || {
                let rows = ["0.32 0.038 -0.33 0.58", "0.5 0.011 1.08", "0.25 0.001 0.12 1.27"];
                Some(
                    !has_rows(&mechanism(["0.04", "0.28", "0.03", "0.03"])?, rows)?
                        && has_rows(second?, rows)?,
                )
            },
        ),
        Claim::corrected(
            "Table 2, mechanism 2",
            "the centre c2",
            "(1.08, 0.01)",
            "(1.08, 0.096)",
            || {
                let centre = centre(second, 1)?;
                Some(!rounds_to(&centre.im, "0.01")? && centre == place("1.08,0.096")?)
            },
        ),
        Claim::confirmed(
            "Fig. 3",
            "both mechanisms' centres of mass lie in the feasible regions",
            || {
                let parts = table_1()?;
                let mut centres = [first, second].into_iter().cartesian_product(0..3);
                centres.try_fold(true, |all, (design, link)| {
                    let choice =
                        Choices::new().centre((link + 1).to_string(), centre(design, link)?);
                    Some(all && parts.recompose(&choice).is_ok())
                })
            },
        ),
        Claim::confirmed("section 3", "the two have the same shaking force and moment", || {
            Some(compare(first?, second?).ok()?.is_equivalent())
        }),
        Claim::not_checkable(
            "section 3",
            "peak loads of 126.4 N and 45.0 N·m, which agree to 6.0e-9 N and 5.1e-9 N·m",
            "The simulated motion is not given. The exact difference is zero in every motion.",
        ),
    ]
}

/// The geometry and the point masses of Table 1.
fn table_1() -> Option<Decomposition> {
    let joints = [("A", "-1,0.1"), ("D", "1,-0.1"), ("C", "0.5,0.8"), ("B", "-0.5,1")];
    let link = |name: &str, ends: [usize; 2]| {
        ends.into_iter().try_fold(Link::new(name), |link, end| {
            let at = place(joints[end].1)?;
            Some(link.with_point(joints[end].0, at.re, at.im))
        })
    };
    let mut builder = Linkage::builder().link(link(Link::GROUND, [0, 1])?);
    for (name, ends, at) in
        [("1", [0, 3], "-0.2,0.6"), ("2", [1, 2], "1.1,0.4"), ("3", [3, 2], "0,1.3")]
    {
        builder = builder
            .link(link(name, ends)?.with_inertia(PlanarInertia::point(value("0.25")?, place(at)?)));
    }
    decompose(&builder.build().ok()?, &[]).ok()
}

fn mechanism(masses: [&str; 4]) -> Option<Linkage> {
    let parts = table_1()?;
    let choices =
        JOINTS.into_iter().zip(masses).try_fold(Choices::new(), |choices, (joint, mass)| {
            Some(choices.joint_mass(JointSide::named(parts.design(), joint).ok()?, value(mass)?))
        })?;
    Some(parts.recompose(&choices).ok()?.design)
}

/// Whether each link has the printed mass, inertia, x and y, as far as they are listed.
fn has_rows(design: &Linkage, rows: [&str; 3]) -> Option<bool> {
    let mut all = true;
    for (body, row) in design.inertias().ok()?.iter().zip(rows) {
        let centre = body.centre()?;
        let exact = [body.mass().clone(), body.inertia_about_centre()?, centre.re, centre.im];
        for (exact, printed) in exact.iter().zip(row.split(' ')) {
            all &= rounds_to(exact, printed)?;
        }
    }
    Some(all)
}

/// Whether a number is within one unit of the last digit printed. The table cuts some digits off.
fn rounds_to(exact: &Expr, printed: &str) -> Option<bool> {
    let unit = Rational::from(10).pow(-i64::try_from(printed.split_once('.')?.1.len()).ok()?);
    Some((Expr::from(unit) - (exact - value(printed)?).abs()?).is_positive())
}
