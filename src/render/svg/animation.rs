//! Several drawings in one view, to be shown in turn.

use super::canvas::Canvas;
use super::picture::Svg;
use super::shape::Xy;

/// The frames of a motion. Without a script to turn them, the picture shows the first.
#[derive(Clone, Debug)]
pub(crate) struct Animation {
    pub(crate) picture: Svg,
    /// What to say of each frame, such as its time. There is at least one.
    pub(crate) moments: Vec<String>,
}

impl Animation {
    /// Title, axes and legend are those of the first frame; the view holds all of them.
    pub(crate) fn new(frames: impl IntoIterator<Item = (String, Canvas)>) -> Option<Self> {
        let (moments, canvases): (Vec<_>, Vec<_>) = frames.into_iter().unzip();
        let (first, later) = canvases.split_first()?;
        Some(Self { picture: first.render(later), moments })
    }

    /// A drawing that turns once about `centre`, anticlockwise.
    pub(crate) fn turning(drawing: &Canvas, centre: Xy, frames: u32) -> Option<Self> {
        Self::new((0..frames).map(|index| {
            let degrees = 360.0 * f64::from(index) / f64::from(frames);
            let turn = |point: Xy| centre + (point - centre) * Xy::cis(degrees.to_radians());
            let mut frame = drawing.clone();
            frame.shapes.iter_mut().for_each(|shape| *shape = shape.mapped(turn, 1.0));
            frame.labels.iter_mut().for_each(|(at, ..)| *at = turn(*at));
            (format!("turned {degrees}°"), frame)
        }))
    }
}
