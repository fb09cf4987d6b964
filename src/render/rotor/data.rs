//! The results as JSON, in SI.

use serde_json::{Value, json};

use super::RotorReport;
use crate::exact::{Complex, Scalar};
use crate::poly::{Expr, Formula};
use crate::render::json::quantity;
use crate::rotor::study::{
    Correction, Design, Figure, GradeCheck, Measured, Sensitivity, Spread, Vector, float,
};
use crate::rotor::{Distribution, Extent};

impl RotorReport<'_> {
    /// Every key is always there; what was not asked for is null or empty.
    pub fn json(&self) -> Value {
        let (design, measured) = (self.analysis.design.as_ref(), self.analysis.measured.as_ref());
        let planned = design.map(|design| &design.corrections);
        let chief = planned.or(measured.map(|measured| &measured.corrections));
        let each = |items: Option<Vec<Value>>| items.unwrap_or_default();
        json!({
            "balanced": {
                "static": design.and_then(|design| design.totals.is_statically_balanced()),
                "dynamic": design.and_then(|design| design.totals.is_dynamically_balanced()),
            },
            "resultant": design.map(|design| figure(&design.resultant)),
            "corrections": each(chief.map(|all| all.iter().map(correction).collect())),
            "couple_left": design.and_then(|design| design.couple_left.as_ref()).map(vector),
            "unbalance": design.map(|design| vector(&design.unbalance)),
            "couple": design.map(|design| vector(&design.couple)),
            "bearings": each(design.map(bearings)),
            "drive_torque": design.map(|design| figure(&design.forces.torque)),
            "gravity_torque": design.and_then(|design| design.forces.gravity_torque.as_ref()).map(figure),
            "thrust": design.map(|design| figure(&design.forces.thrust)),
            "mass": design.map(|design| figure(&design.mass.mass)),
            "centre": design.and_then(|design| design.mass.centre.as_ref()).map(|(across, z)| {
                let [x, y] = across.figures().map(|part| figure(&part));
                json!({ "r": figure(&across.size), "angle_deg": angle(across), "z": figure(z), "x": x, "y": y })
            }),
            "inertia": design.map(|design| {
                let entries = ["xx", "yy", "zz", "xy", "xz", "yz"].into_iter().zip(&design.mass.tensor);
                entries.map(|(key, entry)| (key, figure(entry))).collect::<Value>()
            }),
            "sensitivity": each(design.map(|design| {
                design.sensitivity.iter().enumerate().map(|(part, of)| self.slopes(design, part, of)).collect()
            })),
            "trials": measured.map(|measured| self.trials(measured)),
            "grade": self.analysis.grade.as_ref().map(grade),
            "tolerances": design.and_then(|design| self.spreads(&design.spreads)),
            "conventions": self.conventions(),
        })
    }

    fn slopes(&self, design: &Design, part: usize, of: &Sensitivity) -> Value {
        let is_balanced = design.totals.is_statically_balanced() == Some(true);
        let [mass, r, by_angle] = of.slopes.each_ref().map(|right| {
            let left = right.times(&Expr::from(if is_balanced { -1 } else { 1 }));
            json!({ "left": figure(&left), "right": figure(right) })
        });
        let point = of
            .balance_point
            .as_ref()
            .map(|at| json!({ "r": figure(&at.size), "angle_deg": angle(at) }));
        json!({ "part": self.study.name(part), "mass": mass, "r": r, "angle": by_angle, "balance_point": point })
    }

    fn trials(&self, measured: &Measured) -> Value {
        let all = |vectors: &Vec<Vector>| vectors.iter().map(vector).collect::<Value>();
        json!({
            "corrections": measured.corrections.iter().map(correction).collect::<Value>(),
            "influence": measured.influence.iter().map(all).collect::<Value>(),
            "residuals": all(&measured.residuals),
            "warnings": self.doubts(),
        })
    }

    fn spreads(&self, spreads: &[Spread]) -> Option<Value> {
        let spread = |Spread { height, scatter }: &Spread| {
            let shares = scatter.shares.iter().map(|share| {
                json!({ "part": self.study.name(share.part), "share": share.fraction, "chief": share.chief.key() })
            });
            let mut all = extent(&scatter.as_listed);
            all["corrected"] = extent(&scatter.corrected);
            all["z"] = height.as_ref().map(quantity).into();
            all["parts"] = shares.collect();
            all
        };
        let (whole, planes) = spreads.split_first()?;
        let worst =
            whole.scatter.as_listed.worst_case * float(&self.study.spin().force_per_unbalance());
        Some(json!({
            "distribution": if self.study.distribution == Distribution::Normal { "normal" } else { "uniform" },
            "worst_resultant": quantity(&worst),
            "static": spread(whole),
            "planes": planes.iter().map(spread).collect::<Value>(),
        }))
    }
}

pub(super) fn figure(figure: &Figure) -> Value {
    figure.formula().map_or_else(|| quantity(figure), |formula| symbolic(formula.sympy()))
}

fn symbolic(text: String) -> Value {
    json!({ "exact": text, "value": null })
}

pub(super) fn degrees(angle: &Figure) -> Figure {
    match angle {
        Figure::Rounded(radians) => Figure::Rounded(radians.to_degrees()),
        exact => exact.times(&(Expr::from(180) / Expr::pi())),
    }
}

fn angle(vector: &Vector) -> Value {
    let Complex { re, im } = &vector.components;
    let arctangent =
        || symbolic(format!("180*atan2({}, {})/pi", Formula::factored(im), Formula::factored(re)));
    vector.angle.as_ref().map_or_else(arctangent, |angle| figure(&degrees(angle)))
}

fn vector(vector: &Vector) -> Value {
    let [x, y] = vector.figures().map(|part| figure(&part));
    json!({ "size": figure(&vector.size), "angle_deg": angle(vector), "x": x, "y": y })
}

fn bearings(design: &Design) -> Vec<Value> {
    let all = design.forces.bearings.iter().map(|bearing| {
        json!({
            "z": quantity(&bearing.height),
            "force": vector(&bearing.total),
            "turning": vector(&bearing.turning),
            "weight": vector(&bearing.weight),
            "peak": bearing.peak().as_ref().map(figure),
        })
    });
    all.collect()
}

fn correction(correction: &Correction) -> Value {
    let amounts = |amount| correction.amounts(amount).map(|amount| amount.as_ref().map(figure));
    let hole = |(hole, amount): &(usize, Figure)| {
        let [mass_radius, mass] =
            correction.amounts(amount).map(|amount| amount.as_ref().map(figure));
        let angle = degrees(&Figure::Exact(correction.plane.holes[*hole].clone()));
        json!({ "hole": hole + 1, "mass_radius": mass_radius, "angle_deg": figure(&angle), "mass": mass })
    };
    let [mass_radius, mass] = amounts(&correction.vector.size);
    let [x, y] =
        correction.vector.figures().map(|part| correction.amounts(&part)[0].as_ref().map(figure));
    json!({
        "z": correction.plane.height.as_ref().map(quantity),
        "mass_radius": mass_radius,
        "angle_deg": angle(&correction.vector),
        "action": if correction.plane.removes { "remove" } else { "add" },
        "x": x,
        "y": y,
        "radius": correction.plane.radius.as_ref().map(quantity),
        "mass": mass,
        "holes": correction.split.as_ref().filter(|_| !correction.plane.holes.is_empty()).map(|split| split.iter().map(hole).collect::<Value>()),
    })
}

fn extent(extent: &Extent) -> Value {
    json!({
        "worst_case": quantity(&extent.worst_case),
        "percentile_99": quantity(&extent.percentile_99),
        "rms": quantity(&extent.rms),
    })
}

fn grade(check: &GradeCheck) -> Value {
    let planes = check.planes.iter().map(|plane| {
        json!({
            "z": plane.height.as_ref().map(quantity),
            "permissible": quantity(&plane.permissible),
            "unbalance": plane.unbalance.as_ref().map(figure),
            "pass": plane.passes,
        })
    });
    json!({
        "grade": quantity(&check.number),
        "eccentricity": quantity(&check.eccentricity),
        "permissible": quantity(&check.permissible),
        "pass": check.passes(),
        "planes": planes.collect::<Value>(),
    })
}
