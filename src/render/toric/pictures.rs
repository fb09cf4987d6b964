//! Newton polygons, their decompositions, and toric division step by step.

use itertools::Itertools;

use crate::render::{Canvas, Colour, Marker, Style, Svg};
use crate::toric::{Division, Exponent, Laurent, Polygon};

/// A picture has at most this many panels, and says so if it leaves some out.
const MOST_PANELS: usize = 40;
/// Of a larger support only the corners are marked.
const MOST_MARKERS: usize = 1000;
const COLUMNS: usize = 4;

fn place([i, j]: Exponent) -> [f64; 2] {
    [i as f64, j as f64]
}

fn outline(canvas: &mut Canvas, polygon: &Polygon, style: Style) {
    canvas.polygon(polygon.vertices().iter().copied().map(place), style);
}

fn dots(canvas: &mut Canvas, points: impl IntoIterator<Item = Exponent>, colour: Colour) {
    for point in points {
        canvas.marker(place(point), Marker::Dot, colour);
    }
}

fn with_support(canvas: &mut Canvas, poly: &Laurent, colour: Colour) {
    let polygon = poly.newton_polygon();
    outline(canvas, &polygon, Style::area(colour));
    if poly.terms().len() <= MOST_MARKERS {
        dots(canvas, poly.support(), colour);
    } else {
        dots(canvas, polygon.vertices().iter().copied(), colour);
    }
}

/// Newton polygons with their supports, side by side and to one scale.
pub(crate) fn newton_polygons<'a>(named: impl IntoIterator<Item = (String, &'a Laurent)>) -> Svg {
    let named = named.into_iter().take(MOST_PANELS).collect_vec();
    let view = Polygon::hull(named.iter().flat_map(|(_, poly)| poly.support())).bounds();
    let panels = named.iter().enumerate().map(|(index, (title, poly))| {
        let mut canvas = Canvas::lattice(title);
        canvas.include(place(view[0])).include(place(view[1]));
        with_support(&mut canvas, poly, Colour::series(index));
        canvas.finish()
    });
    Svg::grid(panels, COLUMNS)
}

/// Polygons in a row, from the lower left corner of `view`.
fn row(title: &str, parts: &[Polygon], view: [Exponent; 2]) -> Svg {
    let mut canvas = Canvas::lattice(title);
    canvas.size(260.0, 160.0).include(place(view[0])).include(place(view[1]));
    let [mut left, bottom] = view[0];
    for (index, part) in parts.iter().enumerate() {
        let [low, high] = part.bounds();
        let moved = part.translated([left - low[0], bottom - low[1]]);
        outline(&mut canvas, &moved, Style::area(Colour::series(index)).width(2.5));
        dots(&mut canvas, moved.vertices().iter().copied(), Colour::series(index));
        left += high[0] - low[0] + 1;
    }
    canvas.finish()
}

/// A polygon, and each way to write it as a Minkowski sum.
pub(crate) fn decompositions(title: &str, whole: &Polygon, sums: &[Vec<Polygon>]) -> Svg {
    let shown = &sums[..sums.len().min(MOST_PANELS)];
    let [low, high] = whole.bounds();
    let gaps = shown.iter().map(Vec::len).max().unwrap_or(1) as i64 - 1;
    let view = [low, [high[0] + gaps, high[1]]];
    let title = match sums.len() - shown.len() {
        0 => title.to_owned(),
        _ => format!("{title} ({} of {} sums)", shown.len(), sums.len()),
    };
    let panels =
        shown.iter().map(|parts| row(&format!("= {}", super::algebra::shapes(parts)), parts, view));
    Svg::grid(std::iter::once(row(&title, std::slice::from_ref(whole), view)).chain(panels), 3)
}

/// For each step, what is left of the dividend, and the divisor laid on its leading term.
pub(crate) fn division(name: &str, divisor: &Laurent, division: &Division) -> Svg {
    let (shape, steps) = (divisor.newton_polygon(), division.steps());
    let shown = &steps[..steps.len().min(MOST_PANELS - 1)];
    let whole = (division.quotient() * divisor + division.remainder()).newton_polygon();
    let reach = shown.iter().flat_map(|step| shape.translated(step.shift).vertices().to_vec());
    let view = Polygon::hull(reach.chain(whole.vertices().iter().copied())).bounds();
    let panel = |title: String, remainder: &mut dyn Iterator<Item = Exponent>| {
        let mut canvas = Canvas::lattice(&title);
        canvas.size(170.0, 170.0).include(place(view[0])).include(place(view[1]));
        outline(&mut canvas, &whole, Style::line(Colour::Muted).width(1.0).dotted());
        for point in remainder.take(MOST_MARKERS) {
            canvas.marker(place(point), Marker::Square, Colour::Red);
        }
        canvas
    };
    let rounds = division.dividends(divisor).zip(shown).enumerate().map(|(index, (rest, step))| {
        let action = if step.fits { "fits, subtract" } else { "sticks out, keep" };
        let mut kept = shown[..index].iter().filter(|step| !step.fits).map(|step| step.leading);
        let mut canvas = panel(format!("{}. {action}", index + 1), &mut kept);
        with_support(&mut canvas, &rest, Colour::Blue);
        let style =
            if step.fits { Style::area(Colour::Green) } else { Style::line(Colour::Red).dashed() };
        outline(&mut canvas, &shape.translated(step.shift), style);
        canvas.sized_marker(place(step.leading), Marker::Ring, Colour::Ink, 5.5);
        canvas.finish()
    });
    let title = match steps.len() - shown.len() {
        0 => format!("remainder of {name}"),
        more => format!("remainder, {more} steps on"),
    };
    let last = panel(title, &mut division.remainder().support()).finish();
    Svg::grid(rounds.chain([last]), COLUMNS)
}
