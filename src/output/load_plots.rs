//! Plots of the shaking force, the shaking moment and the drive torques.

use super::{Canvas, Colour, Marker, Style, Svg};
use crate::exact::Zero;
use crate::inertia::PlanarInertia;
use crate::linkage::{Loads, Motion, MotionError};
use crate::poly::Expr;
use crate::units::{Dimension, Unit, Units};

/// The number of points on a curve.
const SAMPLES: u64 = 360;
/// A load that is this small beside the forces in the links is rounding error, and is drawn as zero.
const ROUNDING: f64 = 1e-10;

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
        let [least_force, least_moment] = noise(motion, design)?;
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

/// The force and the moment below which nothing is drawn, judged by the first link on its own and
/// the last.
fn noise(motion: &Motion, design: &[PlanarInertia<Expr>]) -> Result<[f64; 2], MotionError> {
    let mut largest = [0.0_f64; 2];
    for link in [0, design.len().saturating_sub(1)] {
        let mut alone = vec![PlanarInertia::zero(); design.len()];
        alone[link..=link].clone_from_slice(&design[link..=link]);
        for loads in samples(motion, &alone)? {
            largest = [largest[0].max(loads.force().norm()), largest[1].max(loads.moment().abs())];
        }
    }
    Ok(largest.map(|size| ROUNDING * size))
}
