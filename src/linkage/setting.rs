//! The unknowns of a linkage's design, and the place and size of each link, for cone programmes.

use itertools::Itertools;

use super::{Link, Linkage};
use crate::inertia::programme::Setting;
use crate::inertia::{Block, Blocks};
use crate::poly::float_point;

impl Linkage {
    /// The unknowns of a design. Block k belongs to moving link k.
    pub(crate) fn blocks(&self) -> Blocks {
        self.moving_links().iter().map(|_| Block::Planar).collect()
    }
}

impl Setting {
    /// Of a moving link, counted among those, that typically has this `mass`. A link with a single
    /// point borrows the mean size of the others.
    pub fn of(linkage: &Linkage, link: usize, mass: f64) -> Self {
        let own = &linkage.moving_links()[link];
        let borrowed = || {
            let sizes = linkage.links().iter().filter_map(size).collect_vec();
            if sizes.is_empty() { 1.0 } else { sizes.iter().sum::<f64>() / sizes.len() as f64 }
        };
        let landmarks = own.points().map(|(_, at)| at.clone()).collect_vec();
        let origin = landmarks.first().cloned().unwrap_or_default();
        Self { origin, landmarks, mass, length: size(own).unwrap_or_else(borrowed) }
    }
}

/// The greatest distance from a link's first point to another, if there is any.
fn size(link: &Link) -> Option<f64> {
    let (_, first) = link.points().next()?;
    let distances = link.points().map(|(_, at)| float_point(&(at - first)).norm());
    Some(distances.fold(0.0, f64::max)).filter(|size| size.is_normal())
}
