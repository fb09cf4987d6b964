//! Filled contours of a function on a grid.

use itertools::Itertools;

use super::axes::{View, multiples, round_step, tick_label, widest_label};
use super::pen::{Pen, path_data};
use super::shape::Xy;
use super::style::Colour;

/// Five stops of viridis (Smith and van der Walt, CC0), which also reads in grey.
const RAMP: [[f64; 3]; 5] =
    [[68., 1., 84.], [59., 82., 139.], [33., 145., 140.], [94., 201., 98.], [253., 231., 37.]];

/// The values of a function on a grid that fills the view.
#[derive(Clone, Debug)]
pub(super) struct Field {
    rows: Vec<Vec<f64>>,
    label: String,
    /// The bounds of the bands, ascending; there are at least two.
    levels: Vec<f64>,
}

impl Field {
    pub(super) fn new(rows: Vec<Vec<f64>>, label: &str) -> Self {
        let values = rows.iter().flatten().copied().filter(|value| value.abs() < 1e300);
        let (low, high) = values.minmax().into_option().unwrap_or((0.0, 1.0));
        let length = (high - low).max(1e-9 * high.abs()).max(1e-300);
        let step = round_step(length, 12.0);
        let first = (low / step).floor() * step;
        let levels = multiples(first, ((high / step).ceil() * step).max(first + step), step);
        Self { rows, label: label.to_owned(), levels }
    }

    /// The room that the colour bar needs on the right.
    pub(super) fn bar_width(&self) -> f64 {
        widest_label(&self.levels) + 58.0
    }

    /// Paints, from the lowest level up, all that lies above each level.
    pub(super) fn draw(&self, pen: &mut Pen, view: &View) {
        let bands = self.levels.len().saturating_sub(1).max(1);
        let height = view.size.im / bands as f64;
        let foot = view.corner + view.size + 14.0;
        for (band, &level) in self.levels.iter().enumerate() {
            let mark = foot - Xy::new(0.0, height * band as f64);
            pen.text(mark + 19.0, &tick_label(level), "start", Colour::Muted, "");
            if band < bands {
                let colour = ramp(band as f64 / (bands - 1).max(1) as f64);
                let above = self.region_above(if band == 0 { f64::MIN } else { level }, view);
                let swatch = format!("M{:.1},{:.1}h14v{:.1}h-14Z", mark.re, mark.im, -height - 0.3);
                pen.element(format_args!(r#"<path fill="{colour}" d="{above}{swatch}"/>"#));
            }
        }
        pen.upright_text(foot + Xy::new(self.bar_width() - 26.0, -view.size.im / 2.0), &self.label);
    }

    /// Whole cells are merged along each row; the others are cut where the function crosses `level`.
    fn region_above(&self, level: f64, view: &View) -> String {
        let columns = self.rows.iter().map(Vec::len).min().unwrap_or(0).saturating_sub(1);
        let rows = self.rows.len().saturating_sub(1);
        let pixel = |i: usize, j: usize| {
            let (across, up) = (i as f64 / columns as f64, j as f64 / rows as f64);
            view.corner + Xy::new(across * view.size.re, (1.0 - up) * view.size.im)
        };
        let mut data = String::new();
        for j in 0..rows {
            let corners = |from, to| [(from, j), (to, j), (to, j + 1), (from, j + 1)];
            let cell = |i| corners(i, i + 1).map(|(i, j)| (pixel(i, j), self.rows[j][i]));
            let is_whole = |&i: &usize| cell(i).iter().all(|(_, value)| *value >= level);
            for (whole, run) in &(0..columns).chunk_by(is_whole) {
                let run = run.collect_vec();
                if whole {
                    let strip = corners(run[0], run[0] + run.len()).map(|(i, j)| pixel(i, j));
                    data += &path_data(&strip, true);
                } else {
                    data.extend(run.into_iter().map(|i| path_data(&cut(cell(i), level), true)));
                }
            }
        }
        data
    }
}

/// The part of a cell in which the function, linear along each edge, is at least `level`.
fn cut(corners: [(Xy, f64); 4], level: f64) -> Vec<Xy> {
    let mut outline = Vec::new();
    if corners.iter().all(|(_, value)| value.abs() < 1e300) {
        for ((p, a), (q, b)) in corners.into_iter().circular_tuple_windows() {
            outline.extend((a >= level).then_some(p));
            outline.extend(
                ((a >= level) != (b >= level)).then(|| p + (q - p) * (level - a) / (b - a)),
            );
        }
    }
    outline
}

fn ramp(fraction: f64) -> String {
    let position = fraction * (RAMP.len() - 1) as f64;
    let stop = (position as usize).min(RAMP.len() - 2);
    let channel =
        |c: usize| RAMP[stop][c] + (RAMP[stop + 1][c] - RAMP[stop][c]) * (position - stop as f64);
    format!("#{:02x}{:02x}{:02x}", channel(0) as u8, channel(1) as u8, channel(2) as u8)
}
