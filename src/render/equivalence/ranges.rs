//! The ranges of joint masses, and the regions for centres of mass.

use itertools::Itertools;
use serde_json::{Value, json};

use super::decomposition::{circle_json, circle_text};
use crate::equivalence::{Bound, Decomposition, Range, Region};
use crate::exact::Complex;
use crate::inertia::Remainder;
use crate::inertia::programme::{float, float_point};
use crate::linkage::{Assembly, Linkage};
use crate::render::{
    Canvas, Colour, Document, Marker, Style, Svg, Table, Text, json, point, quantity, text,
};
use crate::units::{Dimension, Units};

/// A bound on a mass, with `≈` before it unless it is exact.
pub(crate) fn bound_text(bound: &Bound, units: &Units) -> Text {
    match (bound, bound.approximate()) {
        (Bound::Exact(value), _) => quantity(value, Dimension::MASS, units),
        (Bound::Estimated(_), Some(value)) => {
            text![quantity(&value, Dimension::MASS, units), " (not proved)"]
        }
        (Bound::Estimated(_), None) => "not known".into(),
        (_, Some(value)) => quantity(&value, Dimension::MASS, units),
        (_, None) => "no bound".into(),
    }
}

pub(crate) fn document(
    parts: &Decomposition,
    ranges: &[Range],
    regions: &[Region],
    units: &Units,
) -> Document {
    let mut document = Document::new();
    let mut table = Table::new(["joint", "above", "below", "in this design"]);
    for range in ranges {
        let present =
            parts.joint_mass(&range.joint).map(|mass| quantity(mass, Dimension::MASS, units));
        table.row(
            [
                range.joint.to_string().into(),
                bound_text(&range.lower, units),
                bound_text(&range.upper, units),
            ]
            .into_iter()
            .chain(present),
        );
    }
    document.title("Joint masses of equivalent designs");
    if ranges.is_empty() {
        document.paragraph("No joint mass is left to choose.");
    } else {
        document.table(table).note(
            "Each range holds when the other joint masses may vary; choosing one \
             narrows the rest. At a bound, a link has no inertia left.",
        );
    }
    if ranges
        .iter()
        .flat_map(|range| [&range.lower, &range.upper])
        .any(|bound| matches!(bound, Bound::Between { .. }))
    {
        document
            .note("Some bounds have no short closed form. JSON has proved intervals round them.");
    }

    let mut table = Table::new(["link", "from", "to", "inside the circle with"]);
    for ((link, region), circle) in
        parts.design().moving_links().iter().zip(regions).zip(parts.circles())
    {
        let [from, to] = corners(region, units);
        let circle = circle.map(|circle| circle_text(&circle, units)).unwrap_or_default();
        let to = text![to, if region.is_cut_off { " and farther out" } else { "" }];
        table.row([link.name().into(), from, to, circle]);
    }
    document.heading("Where the centres of mass may lie").table(table);
    document.note(text![
        "A box round each region, in the link's frame. ",
        Text::code("--format svg"),
        " draws the regions."
    ]);
    document
}

/// Two opposite corners of a box round a region.
pub(crate) fn corners(Region { outline, .. }: &Region, units: &Units) -> [Text; 2] {
    [f64::min, f64::max].map(|pick: fn(f64, f64) -> f64| {
        let corner =
            outline.iter().copied().reduce(|a, b| Complex::new(pick(a.re, b.re), pick(a.im, b.im)));
        corner.map(|at| point(&tidied(at, outline), Dimension::LENGTH, units)).unwrap_or_default()
    })
}

/// The point without the digits that the search for `region` does not resolve.
fn tidied(point: Complex<f64>, region: &[Complex<f64>]) -> Complex<f64> {
    let size =
        region.iter().map(|other| (other - point).norm()).fold(1e-3 * point.norm(), f64::max);
    let step = 10f64.powf(size.log10().floor() - 3.0);
    if step.is_normal() {
        Complex::new((point.re / step).round(), (point.im / step).round()) * step
    } else {
        point
    }
}

pub(crate) fn ranges_json(ranges: &[Range]) -> Value {
    let value = |bound: &Bound| match bound {
        Bound::Exact(value) => Some(json::quantity(value)),
        other => other.approximate().map(|value| json::quantity(&value)),
    };
    let interval = |bound: &Bound| match bound {
        Bound::Between { outside, inside } => {
            json!({ "outside": json::quantity(outside), "inside": json::quantity(inside) })
        }
        _ => Value::Null,
    };
    let entry = |Range { joint, lower, upper }: &Range| {
        json!({
            "joint": joint.to_string(),
            "link": joint.link(),
            "point": joint.point(),
            "lower": value(lower),
            "upper": value(upper),
            "lower_interval": interval(lower),
            "upper_interval": interval(upper),
            "proved": ![lower, upper].iter().any(|bound| matches!(bound, Bound::Estimated(_))),
        })
    };
    ranges.iter().map(entry).collect()
}

pub(crate) fn regions_json(parts: &Decomposition, regions: &[Region]) -> Value {
    let links = parts.design().moving_links().iter().zip(regions).zip(parts.circles());
    let entries = links.map(|((link, region), circle)| {
        let outline = region.outline.iter().map(|at| [at.re, at.im].map(json::float)).collect_vec();
        json!({
            "link": link.name(),
            "circle": circle.as_ref().map(circle_json),
            "outline": outline,
            "cut_off": region.is_cut_off,
        })
    });
    entries.collect()
}

/// The linkage in a pose, with each link's region, its point mass, and its centre of mass in `design`.
pub(crate) fn picture(
    parts: &Decomposition,
    regions: &[Region],
    design: &Linkage,
    pose: &Assembly,
    units: &Units,
) -> Svg {
    let length = units.display(Dimension::LENGTH);
    let scale = length.express(1.0);
    let mut canvas = Canvas::drawing("Where the centres of mass of equivalent designs may lie");
    canvas.axes(&format!("x ({})", length.symbol()), &format!("y ({})", length.symbol()));
    let vectors = pose.vectors();
    let frames = design.loops().frames(&vectors, &vectors, float);
    let world =
        |link: usize, at: Complex<f64>| (frames[link].origin + frames[link].axis * at) * scale;
    for (index, (link, region)) in design.moving_links().iter().zip(regions).enumerate() {
        let colour = Colour::series(index);
        let area = Style::area(colour).width(1.0);
        let area = if region.is_cut_off { area.fill(0.05).dashed() } else { area };
        canvas.polygon(region.outline.iter().map(|&at| world(index, at)), area);
        canvas.polygon(
            link.points().map(|(_, at)| world(index, float_point(at))),
            Style::line(colour).width(3.0),
        );
        canvas.legend(&format!("link {}", link.name()));
    }
    for (name, at) in pose.points() {
        let marker =
            if design.links()[0].point(name).is_some() { Marker::Pivot } else { Marker::Ring };
        canvas.marker(at * scale, marker, Colour::Ink).label(at * scale, name, Colour::Ink);
    }
    for (index, (link, remainder)) in
        design.moving_links().iter().zip(parts.remainders()).enumerate()
    {
        if let Remainder::Point(own) = remainder {
            canvas
                .marker(world(index, float_point(own.at())), Marker::Diamond, Colour::series(index))
                .legend("reduced point mass");
        }
        if let Some(centre) = link.inertia().and_then(|body| body.centre()) {
            canvas
                .marker(
                    world(index, float_point(&centre)),
                    Marker::CentreOfMass,
                    Colour::series(index),
                )
                .legend("centre of mass");
        }
    }
    canvas.finish()
}
