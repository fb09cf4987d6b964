//! A lamina with a point-mass model: in words, as JSON and as a picture.

mod points;

use itertools::Itertools;
use serde_json::{Value, json};

use points::{Modelled, Points};

use super::{
    Canvas, Colour, Document, Marker, Number, Style, Table, Text, json, point, quantity, text,
};
use crate::exact::{Complex, Field, Scalar, Zero};
use crate::inertia::programme::{float, float_point};
use crate::inertia::{
    Hole, Lamina, Matching, PlanarInertia, PointMass, PointModel, PointModelError, VertexRule,
};
use crate::poly::Expr;
use crate::units::{Dimension, Units};

/// A table in a document lists at most this many point masses.
const MOST_ROWS: usize = 40;
/// A picture shows at most this many, evenly picked, and labels them if there are a tenth as many.
const MOST_MARKERS: usize = 160;

/// A lamina and one model of it.
pub(crate) struct LaminaResult<'a> {
    lamina: &'a Lamina<Expr>,
    model: &'a PointModel<Expr>,
    points: Points,
}

/// Calls a function that is generic over the kind of number.
macro_rules! with_points {
    ($result:expr, |$modelled:ident| $body:expr) => {
        match &$result.points {
            Points::Exact($modelled) => $body,
            Points::Rounded($modelled) => $body,
        }
    };
}

impl<'a> LaminaResult<'a> {
    /// Models a lamina; see [`Points::new`].
    pub(crate) fn new(
        lamina: &'a Lamina<Expr>,
        model: &'a PointModel<Expr>,
        is_exact: bool,
    ) -> Result<Self, PointModelError> {
        Ok(Self { lamina, model, points: Points::new(lamina, model, is_exact)? })
    }

    /// The mass properties and the model.
    pub(crate) fn document(&self, name: Option<&str>, units: &Units) -> Document {
        let lamina = self.lamina;
        let mut document = Document::new();
        let holes = match lamina.holes().len() {
            0 => String::new(),
            1 => " and a hole".into(),
            count => format!(" and {count} holes"),
        };
        document.title(format!(
            "{} with {} vertices{holes}",
            name.unwrap_or("Lamina"),
            lamina.outline().len()
        ));
        let (moments, of_area) = (lamina.second_moments(), Dimension::SECOND_MOMENT_OF_AREA);
        let mut table = Table::default();
        for (name, value) in [
            ("area", quantity(lamina.area(), Dimension::AREA, units)),
            ("thickness", quantity(lamina.thickness(), Dimension::LENGTH, units)),
            ("density", quantity(lamina.density(), Dimension::DENSITY, units)),
            ("mass", quantity(&lamina.mass(), Dimension::MASS, units)),
            ("centroid", point(lamina.centroid(), Dimension::LENGTH, units)),
            ("polar inertia", quantity(&lamina.polar_inertia(), Dimension::INERTIA, units)),
            ("xx = ∫y² dA", quantity(&moments.xx, of_area, units)),
            ("yy = ∫x² dA", quantity(&moments.yy, of_area, units)),
            ("xy = ∫xy dA", quantity(&moments.xy, of_area, units)),
        ] {
            table.row([name.into(), value]);
        }
        document.table(table).note("The inertia and the second moments are about the centroid.");
        document.heading(self.description().1);
        with_points!(self, |modelled| self.describe(modelled, units, &mut document));
        if let Some(caveat) = self.caveat() {
            document.paragraph(caveat);
        }
        document
    }

    fn describe<T: Scalar + Number>(
        &self,
        modelled: &Modelled<T>,
        units: &Units,
        document: &mut Document,
    ) {
        if modelled.points.is_empty() {
            return;
        }
        let mut table = Table::new(["at", "mass"]);
        let count = modelled.points.len();
        let shown =
            modelled.points.iter().enumerate().filter(|(k, _)| k + 1 < MOST_ROWS || k + 1 == count);
        for (_, own) in shown {
            table.row([
                point(own.at(), Dimension::LENGTH, units),
                quantity(own.mass(), Dimension::MASS, units),
            ]);
        }
        document.table(table);
        if count > MOST_ROWS {
            document.note(format!(
                "{} more are left out; JSON and CSV have them all.",
                count - MOST_ROWS
            ));
        }
        document.paragraph(match self.model {
            _ if !modelled.shift.is_zero() => text![
                "They keep the mass, and the inertia about the lamina's centroid, \
                 but their own centroid is ",
                Text::verdict(false, "off"),
                " by ",
                point(&modelled.shift, Dimension::LENGTH, units),
                ". The default model keeps it."
            ],
            PointModel::Midpoints | PointModel::Vertices(Matching::SecondMoments) => {
                "They keep the mass, the centroid and all second moments.".into()
            }
            _ => "They keep the mass, the centroid and the polar inertia.".into(),
        });
    }

    /// That the masses are left out, or that some are negative and whether that can be helped.
    pub(crate) fn caveat(&self) -> Option<String> {
        if with_points!(self, |modelled| modelled.points.is_empty()) {
            let reason = "The exact point masses are too long to be of use.";
            return Some(format!("{reason} They are left out, unless --exact is given."));
        }
        let count = with_points!(self, |modelled| modelled.negatives());
        let masses = if count == 1 { "One mass is".into() } else { format!("{count} masses are") };
        let remedy = match (self.model, &self.points) {
            (PointModel::Vertices(_), Points::Exact(_)) => "No model on these points avoids that.",
            (PointModel::Vertices(_), Points::Rounded(_)) => {
                "Floats find no model on these points that avoids that."
            }
            _ => "The default model avoids that wherever it can be avoided.",
        };
        (count > 0).then(|| format!("{masses} negative. {remedy}"))
    }

    /// The model's name, and a heading for it.
    fn description(&self) -> (&'static str, &'static str) {
        match self.model {
            PointModel::Vertices(Matching::PolarInertia) => {
                ("vertices", "Point masses at the vertices and the centroid")
            }
            PointModel::Vertices(Matching::SecondMoments) => {
                ("second-moments", "Point masses for all second moments")
            }
            PointModel::Goessner(VertexRule::EqualInertias) => {
                ("goessner", "Gössner's vertex masses, with equal inertias")
            }
            PointModel::Goessner(VertexRule::EqualMasses) => {
                ("goessner-equal-masses", "Gössner's vertex masses, with equal masses")
            }
            PointModel::Midpoints => ("midpoints", "Point masses at the midpoints of the sides"),
            PointModel::TwoPoints { .. } => ("two-points", "Two point masses"),
            PointModel::Collinear { .. } => ("three-points", "Three point masses on a line"),
        }
    }

    pub(crate) fn json(&self) -> Value {
        let (lamina, moments) = (self.lamina, self.lamina.second_moments());
        let points = with_points!(self, |own| own.points.iter().map(point_mass_json).collect_vec());
        json!({
            "area": json::quantity(lamina.area()),
            "mass": json::quantity(&lamina.mass()),
            "centroid": json::point(lamina.centroid()),
            "inertia": json::quantity(&lamina.polar_inertia()),
            "second_moments": {
                "xx": json::quantity(&moments.xx),
                "yy": json::quantity(&moments.yy),
                "xy": json::quantity(&moments.xy),
            },
            "self_crossing": lamina.crossing().is_some(),
            "model": self.description().0,
            "negative_masses": with_points!(self, |modelled| modelled.negatives()),
            "centroid_error": with_points!(self, |modelled| json::point(&modelled.shift)),
            "point_masses": points,
        })
    }

    /// The point masses in floats, in SI; NaN stands for what has symbols.
    pub(crate) fn floats(&self) -> Vec<PointMass<f64>> {
        let rounded =
            |point: &PointMass<_>| PointMass::new(float(point.mass()), float_point(point.at()));
        match &self.points {
            Points::Exact(modelled) => modelled.points.iter().map(rounded).collect(),
            Points::Rounded(modelled) => modelled.points.clone(),
        }
    }

    /// The plate with its centroid and its point masses, whose areas show their sizes. `None` if it
    /// has symbols.
    pub(crate) fn canvas(&self, units: &Units) -> Option<Canvas> {
        let (length, mass) = (units.display(Dimension::LENGTH), units.display(Dimension::MASS));
        let place = |p: &Complex<f64>| p * length.express(1.0);
        let (lamina, points) = (self.lamina.map(float), self.floats());
        let body: PlanarInertia<f64> = points.iter().map(PointMass::inertia).sum();
        let centroid = body.centre().filter(|centre| centre.is_finite())?;

        let mut canvas = Canvas::drawing(self.description().1);
        canvas.axes(&format!("x ({})", length.symbol()), &format!("y ({})", length.symbol()));
        let ring = |hole: &Hole<f64>| match hole {
            Hole::Polygon(vertices) => vertices.iter().map(place).collect_vec(),
            Hole::Round { centre, radius } => (0..72)
                .map(|k| {
                    place(&(centre + Complex::from_polar(*radius, f64::from(5 * k).to_radians())))
                })
                .collect(),
        };
        let outline = lamina.outline().iter().map(place).collect_vec();
        canvas.region(
            std::iter::once(outline).chain(lamina.holes().iter().map(ring)),
            Style::area(Colour::Muted),
        );

        let heaviest = points.iter().map(|point| point.mass().abs()).fold(0.0, f64::max);
        for point in points
            .iter()
            .rev()
            .step_by(points.len().div_ceil(MOST_MARKERS))
            .filter(|point| *point.mass() != 0.0)
        {
            let (marker, colour, name) = match point.mass().is_sign_negative() {
                true => (Marker::Ring, Colour::Red, "negative mass"),
                false => (Marker::Dot, Colour::Blue, "point mass"),
            };
            let radius = (16.0 * (point.mass().abs() / heaviest).sqrt()).max(2.0);
            canvas.sized_marker(place(point.at()), marker, colour, radius).legend(name);
            if points.len() <= MOST_MARKERS / 10 {
                let label =
                    format!("{} {}", super::rounded(mass.express(*point.mass()), 3), mass.symbol());
                canvas.label(place(point.at()), &label, colour);
            }
        }
        canvas
            .marker(place(lamina.centroid()), Marker::CentreOfMass, Colour::Ink)
            .legend("centroid");
        if with_points!(self, |modelled| !modelled.shift.is_zero()) {
            canvas
                .marker(place(&centroid), Marker::Cross, Colour::Orange)
                .legend("centroid of the point masses");
        }
        Some(canvas)
    }
}

/// `{"mass": .., "at": [.., ..]}`.
pub(super) fn point_mass_json<T: Field + Number>(point: &PointMass<T>) -> Value {
    json!({ "mass": json::quantity(point.mass()), "at": json::point(point.at()) })
}
