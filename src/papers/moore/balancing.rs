//! Section 4: the balanced four-bars.

use itertools::Itertools;

use super::{Claim, Model, angles, printed};
use crate::balance::{
    Balance, ClassifiedMode, Conditions, Feasibility, classify, derive, feasibility,
};
use crate::exact::{Complex, Field, Zero};
use crate::inertia::PlanarInertia;
use crate::linkage::{Family, FourBar};
use crate::poly::{Expr, Var};

const F1: &str = "q1 + m3*l1 + G1*q3";
const F2: &str = "q2 + G2*q3";

/// The derived table, to compare the paper's formulas with.
struct Derived(Vec<ClassifiedMode>);

impl Derived {
    fn row(&self, name: &str) -> Option<&ClassifiedMode> {
        self.0.iter().find(|row| row.mode().name() == name)
    }

    /// A printed formula at the geometry of a mode, where `l` is the length other than `d`.
    fn at(&self, name: &str, text: &str) -> Option<Expr> {
        let row = self.row(name)?;
        let other = row.linkage().geometry_symbols().pop_last()?;
        printed(text)?
            .substitute(row.geometry())?
            .substitute(&[(Var::new("l"), Expr::from(&other))])
    }

    /// The real conditions that complex equations stand for.
    fn solved(&self, name: &str, equations: &[&str]) -> Option<Conditions> {
        let row = self.row(name)?;
        let momenta = Model::of(row.geometry())?.momenta;
        let forms: Vec<_> =
            equations.iter().map(|text| self.at(name, text)).collect::<Option<_>>()?;
        Some(Conditions::solve(
            row.linkage(),
            forms.iter().flat_map(|form| momenta.real_forms(form)),
        ))
    }

    fn implies(&self, name: &str, balance: Balance, equations: &[&str]) -> Option<bool> {
        let ours = self.row(name)?.mode().conditions(balance);
        Some(
            self.solved(name, equations)?
                .iter()
                .all(|condition| ours.imply(condition.coefficients())),
        )
    }

    fn are(&self, name: &str, balance: Balance, equations: &[&str]) -> Option<bool> {
        let count = self.row(name)?.mode().conditions(balance).len();
        Some(
            self.implies(name, balance, equations)? && self.solved(name, equations)?.len() == count,
        )
    }

    fn is_impossible(&self, name: &str) -> Option<bool> {
        Some(!self.row(name)?.feasibility(Balance::Dynamic).as_bool()?)
    }

    /// Whether the bound is d > √2·l, and equality is proved impossible.
    fn has_strict_bound(&self, name: &str) -> Option<bool> {
        let row = self.row(name)?;
        let Feasibility::Conditional(bound) = row.feasibility(Balance::Dynamic) else {
            return None;
        };
        let other = self.at(name, "l")?;
        let limit =
            [(other.symbols().pop_last()?, printed("1")?), (Var::new("d"), printed("sqrt(2)")?)];
        let lengths = FourBar::LENGTH_NAMES.map(|length| self.at(name, length)?.substitute(&limit));
        let [l1, l2, l3, d] = lengths;
        let linkage = FourBar::new(l1?, l2?, l3?, d?).builder().mode(name).build().ok()?;
        let at_equality =
            feasibility(&linkage, derive(&linkage).ok()?[0].conditions(Balance::Dynamic));
        Some(bound.to_string() == format!("d > sqrt(2)*{other}") && !at_equality.as_bool()?)
    }

    fn has_geometry(&self, name: &str, equalities: &[&str]) -> Option<bool> {
        let holds =
            |text: &&str| self.at(name, text).is_some_and(|difference| difference.is_zero());
        Some(equalities.iter().all(holds) && self.row(name)?.geometry().len() == equalities.len())
    }

    fn has_curve(&self, name: &str, text: &str) -> Option<bool> {
        Some(self.row(name)?.mode().curve()?.equation().to_expr(&angles()) == printed(text)?)
    }

    /// What the conditions make of an inertia when m3 is as small as (29) allows, q3²/J3.
    fn inertia(&self, name: &str, unknown: &str) -> Option<Expr> {
        let mut conditions = self.row(name)?.mode().conditions(Balance::Dynamic).iter();
        let (_, value) = conditions.find(|c| c.solved().0.to_string() == unknown)?.solved();
        value.to_expr().ok()?.substitute(&[(Var::new("m_3"), printed("qx_3^2/J3")?)])
    }

    /// The constant term of a sum of K3 and K4, provided K is `factor` times that sum for this z1.
    fn restricted(&self, name: &str, z1: &str, factor: &str, summands: &[usize]) -> Option<Expr> {
        let model = Model::of(self.row(name)?.geometry())?;
        let on_mode = [(Var::new("z1"), printed(z1)?)];
        let sum: Expr = summands.iter().map(|&k| model.k[k - 1].to_expr(&angles())).sum();
        let sum = sum.substitute(&on_mode)?;
        let determinant = model.determinant().to_expr(&angles()).substitute(&on_mode)?;
        (determinant == self.at(name, factor)? * &sum).then_some(())?;
        Some(sum.coefficients_in(&Var::new("z2"))?.into_iter().find(|(k, _)| *k == 0)?.1)
    }
}

/// Whether Table 5's design is physical and balanced in II-A, but only statically in II-B.
fn table_5() -> Option<bool> {
    let body = |[mass, centre, inertia]: [&str; 3]| {
        let centre = Complex::new(printed(centre)?, Expr::zero());
        Some(PlanarInertia::from_centre(printed(mass)?, centre, printed(inertia)?))
    };
    let columns = [["m", "-1/2", "3*m/4"], ["m/3", "-1/2", "5*m/4"], ["2*m/3", "1", "m/2"]];
    let design: Vec<_> = columns.into_iter().map(body).collect::<Option<_>>()?;
    let modes = derive(&FourBar::new(1, 1, 4, 4).builder().build().ok()?).ok()?;
    let verdicts = modes.iter().cartesian_product(Balance::BOTH).map(|(mode, balance)| {
        mode.conditions(balance).iter().all(|condition| condition.residual(&design).is_zero())
    });
    let is_physical = |body: &PlanarInertia<Expr>| {
        body.is_physical_by(Expr::sign_for_positive_symbols) == Some(true)
    };
    Some(verdicts.eq([true, true, true, false]) && design.iter().all(is_physical))
}

pub(super) fn claims() -> Vec<Claim> {
    let table = Derived(classify(Family::FourBar).unwrap_or_default());
    [modes(&table), crossed(&table), others(&table), summary(&table)].concat()
}

fn modes(table: &Derived) -> Vec<Claim> {
    vec![
        Claim::confirmed(
            "Table 4",
            "G factors in cases II to V only, and the modes of II, III and V",
            || {
                Some(
                    table.0.len() == 10
                        && table.has_geometry("II-B", &["l1 - l2", "l3 - d"])?
                        && table.has_geometry("III-B", &["l1 - d", "l2 - l3"])?
                        && table.has_geometry("IV-B", &["l1 - l3", "l2 - d"])?
                        && table.has_geometry("V-A", &["l1 - d", "l2 - d", "l3 - d"])?
                        && table.has_curve("II-B", "z1 - z2")?
                        && table.has_curve("III-B", "z1 - 1")?
                        && table.has_curve("V-A", "z2 + 1")?
                        && table.has_curve("V-B", "z1 - 1")?
                        && table.has_curve("V-C", "z1 - z2")?,
                )
            },
        ),
        Claim::corrected(
            "Table 4",
            "the modes of case IV",
            "z2 ≠ 1 and z2 = 1",
            "z2 ≠ −1 and z2 = −1",
            || {
                let g = Model::of(table.row("IV-B")?.geometry())?.g.to_expr(&angles());
                Some(
                    table.has_curve("IV-B", "z2 + 1")?
                        && !g.substitute(&[(Var::new("z2"), 1.into())])?.is_zero(),
                )
            },
        )
        .perhaps_misread("a minus may have been lost, which Table 6 has"),
        Claim::confirmed(
            "(26)",
            "an irreducible G needs l3²·w = l2²·J3 + l3²·J2 = 0, which is impossible",
            || {
                let form = "l2^2*J3 + l3^2*J2";
                let w = Model::of(&[])?.k[3].coefficient([0, 0]);
                Some(
                    w * printed("l3^2")? == printed(form)?
                        && table.implies("I", Balance::Dynamic, &[form])?
                        && table.is_impossible("I")?,
                )
            },
        ),
    ]
}

fn crossed(table: &Derived) -> Vec<Claim> {
    vec![
        Claim::confirmed(
            "(27), (28)",
            "the dynamic conditions of II-A, with q1, q2 and q3 real",
            || {
                let equations = [
                    "q1 - l*q3/d + l*m3",
                    "q2 + l*q3/d",
                    "J1 - (d^2 + l^2)*q3/d + J3 + l^2*m3",
                    "J2 - (d^2 - l^2)*q3/d + J3",
                ];
                Some(
                    table.are("II-A", Balance::Dynamic, &equations)?
                        && table.implies("II-A", Balance::Dynamic, &["qy_1", "qy_2", "qy_3"])?,
                )
            },
        ),
        Claim::confirmed(
            "(29), (30)",
            "J1 > 0 and a physical coupler need (d·q3 − J3)·(d·J3 − l²·q3) > 0",
            || {
                Some(
                    table.inertia("II-A", "J_1")?
                        == table.at("II-A", "(d*qx_3 - J3)*(d*J3 - l^2*qx_3)/(d*J3)")?,
                )
            },
        ),
        Claim::confirmed("(31)", "J2 > 0 bounds J3 by (d² − l²)·q3/d", || {
            Some(table.inertia("II-A", "J_2")? == table.at("II-A", "(d^2 - l^2)*qx_3/d - J3")?)
        }),
        Claim::corrected("after (31)", "II-A can be built", "d ≥ √2·l", "d > √2·l", || {
            table.has_strict_bound("II-A")
        }),
        Claim::confirmed(
            "Table 5",
            "the design is physical, and dynamically balanced in II-A",
            table_5,
        ),
    ]
}

fn others(table: &Derived) -> Vec<Claim> {
    let dynamic = Balance::Dynamic;
    vec![
        Claim::confirmed(
            "(32) to (36)",
            "II-B needs J1 + l²·m3 + J2 = 0, which is impossible",
            || {
                let form = "J1 + l2^2*m3 + J2";
                let constant =
                    table.restricted("II-B", "z2", "-l2*(z2 - 1)*(z2 + 1)/(d*z2)", &[3, 4])?;
                Some(
                    constant == table.at("II-B", form)?
                        && table.implies("II-B", dynamic, &[form])?
                        && table.is_impossible("II-B")?,
                )
            },
        ),
        Claim::confirmed(
            "4.3.4",
            "III-A mirrors IV-A, with as many conditions and the same bound",
            || {
                let count = |name| Some(table.row(name)?.mode().conditions(dynamic).len());
                Some(count("III-A")? == count("IV-A")? && table.has_strict_bound("III-A")?)
            },
        ),
        Claim::confirmed(
            "(37) to (40)",
            "III-B needs w = J2 + J3 = 0, which is impossible",
            || {
                let w = table.restricted("III-B", "1", "d*(z2 - 1)*(z2 + 1)/(l2*z2)", &[4])?;
                Some(
                    w == printed("J2 + J3")?
                        && table.implies("III-B", dynamic, &["J2 + J3"])?
                        && table.is_impossible("III-B")?,
                )
            },
        ),
        Claim::confirmed(
            "(41), (42)",
            "the dynamic conditions of IV-A, with q1, q2 and q3 real",
            || {
                let equations = [
                    "q1 - q3 + l*m3",
                    "q2 + d*q3/l",
                    "J1 - J3 + l^2*m3",
                    "J2 - (l^2 - d^2)*q3/l + J3",
                ];
                table.are("IV-A", dynamic, &equations)
            },
        ),
        Claim::confirmed(
            "(43), (44)",
            "J1 > 0 and a physical coupler need (J3 − l·q3)·(J3 + l·q3) > 0",
            || {
                Some(
                    table.inertia("IV-A", "J_1")?
                        == table.at("IV-A", "(J3 - l*qx_3)*(J3 + l*qx_3)/J3")?,
                )
            },
        ),
        Claim::corrected("after (44)", "IV-A can be built", "d ≥ √2·l", "d > √2·l", || {
            table.has_strict_bound("IV-A")
        }),
        Claim::corrected(
            "after (44)",
            "for q3 < 0, the upper end of the choice of J3",
            "(d² − l²)·q3/l",
            "(l² − d²)·q3/l",
            || {
                let end = table.inertia("IV-A", "J_2")? + printed("J3")?;
                let sample = [("l1", 1), ("d", 2), ("qx_3", -1)]
                    .map(|(name, value)| (Var::new(name), value.into()));
                let as_printed = table.at("IV-A", "(d^2 - l^2)*qx_3/l")?.substitute(&sample)?;
                Some(end == table.at("IV-A", "(l^2 - d^2)*qx_3/l")? && as_printed.is_negative())
            },
        )
        .perhaps_misread(
            "a minus may have been lost, and the bound is right in the paragraph before",
        ),
        Claim::confirmed(
            "4.4.1, 4.5",
            "IV-B and the three modes of V cannot be dynamically balanced",
            || {
                Some(
                    ["IV-B", "V-A", "V-B", "V-C"]
                        .iter()
                        .all(|name| table.is_impossible(name) == Some(true)),
                )
            },
        ),
    ]
}

fn summary(table: &Derived) -> Vec<Claim> {
    let sum = format!("{F1} + {F2}");
    vec![
        Claim::confirmed(
            "Table 6",
            "the static conditions of every row; V has those of IV-B, III-B and II-B",
            || {
                let rows: [(&[&str], &[&str]); 4] = [
                    (&["I", "II-A", "III-A", "IV-A"], &[F1, F2]),
                    (&["II-B", "V-C"], &[&sum]),
                    (&["III-B", "V-B"], &[F2]),
                    (&["IV-B", "V-A"], &[F1]),
                ];
                Some(rows.iter().all(|(names, equations)| {
                    names
                        .iter()
                        .all(|name| table.are(name, Balance::Static, equations) == Some(true))
                }))
            },
        ),
        Claim::corrected(
            "Table 6",
            "only II-A, III-A and IV-A can be dynamically balanced",
            "if d ≥ √2·l",
            "if d > √2·l",
            || {
                let names = table.0.iter().map(|row| row.mode().name());
                let possible =
                    names.filter(|name| table.is_impossible(name) != Some(true)).collect_vec();
                Some(
                    possible == ["II-A", "III-A", "IV-A"]
                        && possible.iter().all(|name| table.has_strict_bound(name) == Some(true)),
                )
            },
        ),
    ]
}
