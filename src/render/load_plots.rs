//! Plots of the shaking force, the shaking moment and the drive torques.

use super::{Canvas, Colour, Marker, Style, Svg};
use crate::exact::Zero;
use crate::study::LoadCurves;
use crate::units::{Dimension, Unit, Units};

impl LoadCurves {
    /// The force on a polar plot, then force, moment and torque over time. With two designs, the
    /// first is "before" and the second "after".
    pub(crate) fn plots(designs: &[&Self], units: &Units) -> [Svg; 4] {
        let [time, force, torque] =
            [Dimension::TIME, Dimension::FORCE, Dimension::TORQUE].map(|d| units.display(d));
        let [per_second, per_newton, per_newton_metre] =
            [&time, &force, &torque].map(|unit| unit.express(1.0));
        let label = |name: &str, unit: &Unit| format!("{name} ({})", unit.symbol());
        let over_time =
            |title, name, unit| Canvas::plot(title, &label("time", &time), &label(name, unit));
        let mut polar = Canvas::polar("Shaking force", &label("force", &force));
        let mut forces = over_time("Size of the shaking force", "force", &force);
        let mut moments = over_time("Shaking moment", "moment", &torque);
        let mut torques = over_time("Drive torque", "torque", &torque);
        polar.size(260.0, 260.0);
        forces.include((0.0, 0.0));

        for (index, design) in designs.iter().enumerate() {
            let name = (designs.len() > 1).then_some(if index == 0 { "before" } else { "after" });
            let style = |series| match (name, series) {
                (Some("before"), 0) => Style::line(Colour::Muted).dashed(),
                (Some("before"), _) => Style::line(Colour::series(series)).dashed(),
                _ => Style::line(Colour::series(series)),
            };
            let curve = |canvas: &mut Canvas, values: &[f64], scale: f64, series| {
                let points = design.times.iter().zip(values);
                canvas.polyline(points.map(|(t, y)| (t * per_second, y * scale)), style(series));
            };
            match design.forces.iter().all(Zero::is_zero) {
                true => polar.marker((0.0, 0.0), Marker::Dot, Colour::Blue),
                false => polar.polyline(design.forces.iter().map(|f| f * per_newton), style(0)),
            };
            let sizes: Vec<_> = design.forces.iter().map(|force| force.norm()).collect();
            curve(&mut forces, &sizes, per_newton, 0);
            curve(&mut moments, &design.moments, per_newton_metre, 0);
            if let Some(name) = name {
                for canvas in [&mut polar, &mut forces, &mut moments] {
                    canvas.legend(name);
                }
            }
            for (k, (link, values)) in design.torques.iter().enumerate() {
                curve(&mut torques, values, per_newton_metre, k);
                let ending = name.map(|name| format!(", {name}")).unwrap_or_default();
                torques.legend(&format!("link {link}{ending}"));
            }
        }
        [polar, forces, moments, torques].map(|canvas| canvas.finish())
    }
}
