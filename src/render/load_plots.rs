//! Plots of the shaking force, the shaking moment and the drive torques.

use super::{Canvas, Colour, Marker, Style, Svg};
use crate::inertia::PlanarInertia;
use crate::linkage::{Loads, Motion, MotionError, Noise};
use crate::poly::Expr;
use crate::units::{Dimension, Unit, Units};

/// The number of points on a curve.
const SAMPLES: u64 = 360;

/// The force on a polar plot, then force, moment and torque over time. With two designs, the first
/// is "before" and the second "after". A curve ends where the motion meets a limit.
pub(crate) fn load_plots(
    motion: &Motion,
    designs: &[&[PlanarInertia<Expr>]],
    units: &Units,
) -> Result<[Svg; 4], MotionError> {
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
        let loads = samples(motion, design)?;
        let Noise { force: least_force, moment: least_moment } = motion.noise(design);
        let clean = |value: f64, least: f64| if value.abs() > least { value } else { 0.0 };
        let name = (designs.len() > 1).then_some(if index == 0 { "before" } else { "after" });
        let style = |series| match name {
            Some("before") => {
                Style::line(if series == 0 { Colour::Muted } else { Colour::series(series) })
                    .dashed()
            }
            _ => Style::line(Colour::series(series)),
        };
        let curve = |canvas: &mut Canvas, value: &dyn Fn(&Loads) -> f64, series| {
            canvas.polyline(
                loads.iter().map(|at| (at.time() * per_second, value(at))),
                style(series),
            );
        };
        let vector = |at: &Loads| {
            [at.force().re, at.force().im].map(|part| clean(part, least_force) * per_newton)
        };
        if loads.iter().all(|at| vector(at) == [0.0; 2]) {
            polar.marker((0.0, 0.0), Marker::Dot, Colour::Blue);
        } else {
            polar.polyline(loads.iter().map(vector), style(0));
        }
        curve(&mut forces, &|at| clean(at.force().norm(), least_force) * per_newton, 0);
        curve(&mut moments, &|at| clean(at.moment(), least_moment) * per_newton_metre, 0);
        if let Some(name) = name {
            [&mut polar, &mut forces, &mut moments]
                .into_iter()
                .for_each(|canvas| _ = canvas.legend(name));
        }
        for (k, drive) in motion.drives().iter().enumerate() {
            curve(&mut torques, &|at| clean(at.torques()[k], least_moment) * per_newton_metre, k);
            let link = motion.linkage().links()[drive.link].name();
            torques.legend(
                &name.map_or(format!("link {link}"), |name| format!("link {link}, {name}")),
            );
        }
    }
    Ok([polar, forces, moments, torques].map(|canvas| canvas.finish()))
}

fn samples(motion: &Motion, design: &[PlanarInertia<Expr>]) -> Result<Vec<Loads>, MotionError> {
    let (mut shaking, mut all) = (motion.shake_with(design, SAMPLES)?, Vec::new());
    loop {
        match shaking.next_sample() {
            Ok(Some(loads)) => all.push(loads.clone()),
            Ok(None) | Err(MotionError::Limit { .. }) => return Ok(all),
            Err(error) => return Err(error),
        }
    }
}
