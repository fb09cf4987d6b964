//! A body, or a whole linkage, as point masses.

use itertools::{Itertools, izip};
use serde_json::{Value, json};

use super::joint_masses_json;
use crate::equivalence::Decomposition;
use crate::exact::{Field, Scalar};
use crate::inertia::{Circle, PlanarInertia, PointMass, Remainder, Split};
use crate::linkage::{Link, Point, Slider};
use crate::poly::Expr;
use crate::render::lamina::point_mass_json;
use crate::render::{Document, Table, Text, json, point, quantity, text};
use crate::units::{Dimension, Units};

/// A body as masses at chosen points and a remainder.
pub(crate) struct BodySplit {
    /// The point whose mass was solved for comes first.
    chosen: Vec<PointMass<Expr>>,
    remainder: Remainder<Expr>,
    circle: Option<Circle<Expr>>,
}

impl BodySplit {
    pub(crate) fn new(body: &PlanarInertia<Expr>, at: &Point, given: &[PointMass<Expr>]) -> Self {
        let Split { chosen, remainder } = body.split_among(at, given);
        let circle = given
            .iter()
            .exactly_one()
            .ok()
            .and_then(|other| body.circle_of_solutions(at, other.at()));
        Self { chosen: [&[chosen], given].concat(), remainder, circle }
    }

    pub(crate) fn document(&self, units: &Units) -> Document {
        let mut table = Table::new(["", "mass", "at"]);
        for (k, own) in self.chosen.iter().enumerate() {
            let role = if k == 0 { "chosen point" } else { "chosen point and mass" };
            table.row([role.into()].into_iter().chain(point_cells(own, units)));
        }
        table.row(["the rest".into()].into_iter().chain(remainder_cells(&self.remainder, units)));
        let mut document = Document::new();
        document.title("The body as point masses").table(table);
        if let Some(circle) = &self.circle {
            document.paragraph(text![
                "For any masses at the two chosen points, the rest lies on the circle with ",
                circle_text(circle, units),
                "."
            ]);
        }
        explain_degenerate([("the body", &self.remainder)], &mut document);
        document
    }

    pub(crate) fn json(&self) -> Value {
        let rest = if let Remainder::Point(point) = &self.remainder { Some(point) } else { None };
        json!({
            "point_masses": self.chosen.iter().chain(rest).map(point_mass_json).collect_vec(),
            "remainder": remainder_json(&self.remainder, &self.remainder.inertia()),
            "circle": self.circle.as_ref().map(circle_json),
        })
    }
}

/// One point mass for each link, and the joint masses that make up the design.
pub(crate) fn document(parts: &Decomposition, units: &Units) -> Document {
    let names = || parts.design().moving_links().iter().map(|link| link.name());
    let mut points = Table::new(["link", "mass", "at"]);
    for (name, remainder) in names().zip(parts.remainders()) {
        points.row([name.into()].into_iter().chain(remainder_cells(remainder, units)));
    }
    let mut document = Document::new();
    document.title("Reduced point masses").table(points);
    document.note(
        "In each link's frame. They have the momentum and the kinetic energy \
         of the design in every motion.",
    );
    let labels = names().map(|name| format!("link {name}")).collect_vec();
    explain_degenerate(labels.iter().map(String::as_str).zip(parts.remainders()), &mut document);

    let mut masses = Table::new(["joint", "mass", ""]);
    for (joint, mass) in parts.joint_masses() {
        let role = if parts.cuts().contains(joint) { "free choice" } else { "" };
        masses.row([joint.to_string().into(), quantity(mass, Dimension::MASS, units), role.into()]);
    }
    if parts.joint_masses().len() > 0 {
        document.heading("Joint masses that give back the design").table(masses);
    }
    document.paragraph(match parts.cuts().next() {
        Some(cut) => text![
            "Each loop of pins leaves one joint mass free. Choose it with ",
            Text::code(format!("--joint-mass {cut}=MASS")),
            "."
        ],
        None => "No loop of pins leaves a joint mass free.".into(),
    });
    for slider in parts.design().sliders() {
        let [link, on] = [slider.link, slider.on].map(|link| parts.design().links()[link].name());
        document.paragraph(format!(
            "No mass can cross the slider between {link} and {on}: no point \
             moves with both. So a loop through it leaves no free choice."
        ));
    }
    document
}

pub(crate) fn json(parts: &Decomposition) -> Value {
    let links = izip!(
        parts.design().moving_links(),
        parts.remainders(),
        parts.remainder_bodies(),
        parts.circles()
    );
    let entry = |(link, remainder, body, circle): (&Link, _, _, Option<Circle<Expr>>)| {
        let mut entry = remainder_json(remainder, &body);
        entry["link"] = link.name().into();
        entry["circle"] = circle.as_ref().map(circle_json).into();
        entry
    };
    let links_of =
        |slider: &Slider| [slider.link, slider.on].map(|link| parts.design().links()[link].name());
    json!({
        "point_masses": links.map(entry).collect_vec(),
        "joint_masses": joint_masses_json(parts.joint_masses()),
        "free": parts.cuts().map(ToString::to_string).collect_vec(),
        "sliders": parts.design().sliders().iter().map(links_of).collect_vec(),
    })
}

fn point_cells(own: &PointMass<Expr>, units: &Units) -> [Text; 2] {
    [quantity(own.mass(), Dimension::MASS, units), point(own.at(), Dimension::LENGTH, units)]
}

fn remainder_cells(remainder: &Remainder<Expr>, units: &Units) -> [Text; 2] {
    let inertia = |value: &Expr| quantity(value, Dimension::INERTIA, units);
    let place = match remainder {
        Remainder::Point(own) => return point_cells(own, units),
        Remainder::Nothing => "nothing is left".into(),
        Remainder::Inertia(value) => text!["only an inertia of ", inertia(value)],
        Remainder::Body(body) => match body.centre().zip(body.inertia_about_centre()) {
            Some((centre, value)) => text![
                point(&centre, Dimension::LENGTH, units),
                ", with an inertia of ",
                inertia(&value)
            ],
            None => text![
                "a first moment of ",
                point(body.first_moment(), Dimension::FIRST_MOMENT, units),
                ", with an inertia about the origin of ",
                inertia(body.second_moment())
            ],
        },
    };
    [quantity(remainder.inertia().mass(), Dimension::MASS, units), place]
}

/// Says why a remainder is not a positive point mass.
fn explain_degenerate<'a>(
    remainders: impl IntoIterator<Item = (&'a str, &'a Remainder<Expr>)>,
    document: &mut Document,
) {
    for (name, remainder) in remainders {
        let reason = match remainder {
            Remainder::Point(own) if own.mass().is_negative() => {
                "a negative mass, which is as good as any in a model"
            }
            Remainder::Point(_) => continue,
            Remainder::Nothing => "nothing: all its mass is on the chosen points",
            Remainder::Inertia(_) => {
                "an inertia without mass, since its centre of mass is on the chosen \
                 point. No one point mass has that; two equal ones on opposite sides \
                 do"
            }
            Remainder::Body(body) if body.centre().is_some() => {
                "a whole body, since no pin joins it to the ground"
            }
            Remainder::Body(_) => {
                "a first moment without mass, since its inertia about the chosen \
                 point is zero. No one point mass has that"
            }
        };
        document.paragraph(format!("What is left of {name} is {reason}."));
    }
}

fn remainder_json(remainder: &Remainder<Expr>, body: &PlanarInertia<Expr>) -> Value {
    let kind = match remainder {
        Remainder::Point(_) => "point",
        Remainder::Nothing => "nothing",
        Remainder::Inertia(_) => "inertia",
        Remainder::Body(_) => "body",
    };
    json!({
        "kind": kind,
        "mass": json::quantity(body.mass()),
        "at": remainder.centre().map(|centre| json::point(&centre)),
        "first_moment": json::point(body.first_moment()),
        "inertia_at_origin": json::quantity(body.second_moment()),
    })
}

/// `centre (1, 2) m and radius 3 m`.
pub(super) fn circle_text(circle: &Circle<Expr>, units: &Units) -> Text {
    let radius = circle.radius_squared.square_root().unwrap_or_default();
    text![
        "centre ",
        point(&circle.centre, Dimension::LENGTH, units),
        " and radius ",
        quantity(&radius, Dimension::LENGTH, units)
    ]
}

pub(super) fn circle_json(circle: &Circle<Expr>) -> Value {
    json!({
        "centre": json::point(&circle.centre),
        "radius": circle.radius_squared.square_root().map(|radius| json::quantity(&radius)),
        "radius_squared": json::quantity(&circle.radius_squared),
    })
}
