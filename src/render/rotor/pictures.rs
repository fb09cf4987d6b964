//! The unbalance and its corrections on a polar plot, and the resultant over radius and angle.

use std::f64::consts::TAU;

use super::{RotorReport, SweepReport};
use crate::exact::{Complex, Field, Rational, Scalar, Zero};
use crate::poly::Expr;
use crate::render::{Canvas, Colour, Marker, Style, Svg};
use crate::rotor::study::{Axis, Correction, Design, Figure, Measured, Sweep, Target, float};
use crate::rotor::{Parameter, Part, Rotor};
use crate::units::Dimension;

/// Up to this many parts are named, and up to this many drawn.
const NAMED: usize = 12;
const DRAWN: usize = 720;

impl RotorReport<'_> {
    /// Each picture with its caption. Symbols leave nothing to draw.
    pub fn pictures(&self) -> Vec<(Svg, &'static str)> {
        let (design, measured) = (self.analysis.design.as_ref(), self.analysis.measured.as_ref());
        let rotor = design.and_then(|_| self.study.rounded_rotor());
        let both = design.zip(rotor.as_ref());
        let all = [
            (
                both.and_then(|(design, rotor)| self.parts_plot(design, rotor)),
                "The unbalance of each part and their sum, seen from +z.",
            ),
            (
                design.and_then(|design| self.corrections_plot(design)),
                "The rotor's unbalance and its corrections, seen from +z.",
            ),
            (
                both.and_then(|(design, rotor)| self.landscape(design, rotor)),
                "The resultant as one part moves. It is a cone, with its tip at the balance point.",
            ),
            (
                measured.map(|measured| self.measured_plot(measured)),
                "The corrections that the trial runs call for, seen from +z.",
            ),
        ];
        all.into_iter().filter_map(|(picture, caption)| Some((picture?, caption))).collect()
    }

    fn parts_plot(&self, design: &Design, rotor: &Rotor<f64>) -> Option<Svg> {
        let (unit, count) = (self.units.display(Dimension::FIRST_MOMENT), rotor.parts().len());
        let mut plot = Canvas::polar("Unbalance of the parts", &unit.symbol());
        let step = count.div_ceil(DRAWN);
        let legend = if step == 1 { "parts".to_owned() } else { format!("one part in {step}") };
        for (index, part) in rotor.parts().iter().enumerate().step_by(step) {
            let tip = part.inertia().unbalance() * unit.express(1.0);
            if count <= NAMED && !tip.is_zero() {
                plot.line(Complex::zero(), tip, Style::line(Colour::Muted).width(1.0));
                plot.label(tip, &self.study.name(index), Colour::Ink);
            }
            plot.sized_marker(tip, Marker::Dot, Colour::Muted, 2.5).legend(&legend);
        }
        draw_sum(&mut plot, design.unbalance.value()? * unit.express(1.0));
        Some(plot.finish())
    }

    /// On a scale of its own, since the parts may dwarf what they leave.
    fn corrections_plot(&self, design: &Design) -> Option<Svg> {
        let is_drawn =
            |correction: &Correction| correction.vector.value().is_some_and(|v| !v.is_zero());
        let sum = design.unbalance.value().filter(|_| design.corrections.iter().any(is_drawn))?;
        let unit = self.units.display(Dimension::FIRST_MOMENT);
        let mut plot = Canvas::polar("Unbalance and corrections", &unit.symbol());
        draw_sum(&mut plot, sum * unit.express(1.0));
        draw_corrections(&mut plot, &design.corrections, 0, unit.express(1.0));
        Some(plot.finish())
    }

    fn measured_plot(&self, measured: &Measured) -> Svg {
        let unit = self.units.display(Dimension::MASS);
        let mut plot = Canvas::polar("Corrections from the trial runs", &unit.symbol());
        draw_corrections(&mut plot, &measured.corrections, 1, unit.express(1.0));
        plot.finish()
    }

    /// For the part with most unbalance of those whose radius and angle are their centre's:
    /// Jennings's figures 4.2, 4.6 and 5.3.
    fn landscape(&self, design: &Design, rotor: &Rotor<f64>) -> Option<Svg> {
        let unbalance = design.unbalance.value()?;
        let size = |part: &Part<f64>| (part.body().mass() * part.get(Parameter::Radius)).abs();
        let centred =
            rotor.parts().iter().enumerate().filter(|(_, part)| part.body().unbalance().is_zero());
        let (index, part) = centred.max_by(|a, b| size(a.1).total_cmp(&size(b.1)))?;
        let (radius, point) = (*part.get(Parameter::Radius), part.balance_point(&unbalance)?);
        if !point.is_finite() || !(part.body().mass() * radius.max(point.norm())).is_normal() {
            return None;
        }
        let reach = Rational::from_f64(1.6 * radius.max(point.norm()))?.to_significant(2);
        let (reach, full_turn) = (Expr::from(reach), Expr::pi() * Expr::from(2));
        if reach.is_zero() || !self.study.spin().force_per_unbalance().is_positive() {
            return None;
        }
        let axis = |parameter, end, count| {
            Axis::new(Target::Part(index, parameter), [Expr::zero(), end], count)
        };
        let sweep = Sweep::new(
            self.study,
            vec![axis(Parameter::Radius, reach, 49), axis(Parameter::Angle, full_turn, 73)],
        )
        .ok()?;
        let title = format!("Resultant over the place of part {}", self.study.name(index));
        let mut plot = SweepReport::new(self.study, &sweep, self.units).picture(&title);
        let [angles, lengths] =
            [Dimension::ANGLE, Dimension::LENGTH].map(|dimension| self.units.display(dimension));
        let at = |angle: f64, radius: f64| {
            (angles.express(angle.rem_euclid(TAU)), lengths.express(radius))
        };
        plot.marker(at(*part.get(Parameter::Angle), radius), Marker::Ring, Colour::Ink)
            .legend("as listed");
        plot.marker(at(point.arg(), point.norm()), Marker::Cross, Colour::Red)
            .legend("balance point");
        Some(plot.finish())
    }
}

fn draw_sum(plot: &mut Canvas, sum: Complex<f64>) {
    match sum.is_zero() {
        true => plot.marker(sum, Marker::Dot, Colour::Red).legend("sum: zero"),
        false => {
            plot.arrow(Complex::zero(), sum, Style::line(Colour::Red).width(2.5)).legend("sum")
        }
    };
}

/// `amount` picks the unbalance (0) or the mass (1) of each correction.
fn draw_corrections(plot: &mut Canvas, corrections: &[Correction], amount: usize, scale: f64) {
    const COLOURS: [Colour; 4] = [Colour::Blue, Colour::Green, Colour::Orange, Colour::Purple];
    for ((correction, number), colour) in
        corrections.iter().zip(1..).zip(COLOURS.into_iter().cycle())
    {
        let tip = |size: &Figure, angle: f64| {
            Some(Complex::from_polar(
                correction.amounts(size)[amount].as_ref()?.value()? * scale,
                angle,
            ))
        };
        let vector = &correction.vector;
        let whole = vector.angle.as_ref().and_then(|angle| tip(&vector.size, angle.value()?));
        let Some(whole) = whole.filter(|whole| !whole.is_zero()) else { continue };
        let action = if correction.plane.removes { "remove" } else { "add" };
        plot.arrow(Complex::zero(), whole, Style::line(colour).width(2.5))
            .legend(&format!("{action} in plane {number}"));
        for (hole, size) in correction.split.iter().flatten() {
            if let Some(share) = tip(size, float(&correction.plane.holes[*hole])) {
                plot.line(Complex::zero(), share, Style::line(colour).width(1.0).dashed());
                plot.sized_marker(share, Marker::Ring, colour, 3.0).label(
                    share,
                    &format!("hole {}", hole + 1),
                    colour,
                );
            }
        }
    }
}
