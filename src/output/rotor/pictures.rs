//! The unbalance and its corrections on a polar plot, and the resultant over radius and angle.

use std::f64::consts::TAU;

use itertools::Itertools;

use super::{RotorReport, SweepReport};
use crate::exact::{Complex, Field, Rational, Scalar, Zero};
use crate::output::{Canvas, Colour, Marker, Style, Svg};
use crate::poly::Expr;
use crate::rotor::study::{Axis, Correction, Design, Figure, Measured, Sweep, Target, float};
use crate::rotor::{Parameter, Part};
use crate::units::Dimension;

/// Up to this many parts are named, and up to this many drawn.
const NAMED: usize = 12;
const DRAWN: usize = 720;

impl RotorReport<'_> {
    /// Each picture with its caption. Symbols leave nothing to draw.
    pub fn pictures(&self) -> Vec<(Svg, &'static str)> {
        let (design, measured) = (self.analysis.design.as_ref(), self.analysis.measured.as_ref());
        let all = [
            (
                design.and_then(|design| self.polar_plot(design)),
                "The unbalance of each part, their sum and the corrections, seen from +z.",
            ),
            (
                design.and_then(|design| self.landscape(design)),
                "The resultant as one part moves. It is a cone, with its tip at the balance point.",
            ),
            (
                measured.map(|measured| self.measured_plot(measured)),
                "The corrections that the trial runs call for, seen from +z.",
            ),
        ];
        all.into_iter().filter_map(|(picture, caption)| Some((picture?, caption))).collect()
    }

    fn polar_plot(&self, design: &Design) -> Option<Svg> {
        let unit = self.units.display(Dimension::FIRST_MOMENT);
        let scale = unit.express(1.0);
        let (rotor, sum) = (self.study.rounded_rotor()?, design.unbalance.value()? * scale);
        let parts =
            rotor.parts().iter().map(|part| part.inertia().unbalance() * scale).collect_vec();
        let mut plot = Canvas::polar("Unbalance and corrections", &unit.symbol());
        // Parts that dwarf what they leave would hide it, so they are then left out.
        let longest = parts.iter().map(|part| part.norm()).fold(0.0, f64::max);
        let corrections =
            design.corrections.iter().filter_map(|correction| correction.vector.value());
        let needed = corrections.map(|vector| vector.norm() * scale).fold(sum.norm(), f64::max);
        if needed == 0.0 || longest < 12.0 * needed {
            for (index, &part) in parts.iter().enumerate().step_by(parts.len().div_ceil(DRAWN)) {
                if parts.len() <= NAMED {
                    plot.line(Complex::zero(), part, Style::line(Colour::Muted).width(1.0));
                    plot.label(part, &self.study.name(index), Colour::Muted);
                }
                plot.sized_marker(part, Marker::Dot, Colour::Muted, 2.5).legend("parts");
            }
        }
        match design.unbalance.components.is_zero() {
            true => plot.marker(sum, Marker::Dot, Colour::Red).legend("sum: zero"),
            false => {
                plot.arrow(Complex::zero(), sum, Style::line(Colour::Red).width(2.5)).legend("sum")
            }
        };
        draw_corrections(&mut plot, &design.corrections, 0, scale);
        Some(plot.finish())
    }

    fn measured_plot(&self, measured: &Measured) -> Svg {
        let unit = self.units.display(Dimension::MASS);
        let mut plot = Canvas::polar("Corrections from the trial runs", &unit.symbol());
        draw_corrections(&mut plot, &measured.corrections, 1, unit.express(1.0));
        plot.finish()
    }

    /// For the last particle-like part that has mass: Jennings's figures 4.2, 4.6 and 5.3.
    fn landscape(&self, design: &Design) -> Option<Svg> {
        let (parts, unbalance) = (self.study.rotor.parts(), design.unbalance.value()?);
        let is_centred =
            |part: &&Part<Expr>| part.body().unbalance().is_zero() && !part.body().mass().is_zero();
        let (index, part) = parts.iter().enumerate().rfind(|(_, part)| is_centred(part))?;
        let part = part.map(float);
        let (radius, point) = (*part.get(Parameter::Radius), part.balance_point(&unbalance)?);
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
        let title = format!("Resultant as part {} moves", self.study.name(index));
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
