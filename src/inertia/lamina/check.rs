//! Whether an outline and its holes describe a plate.

use itertools::Itertools;

use super::predicates::{Radius, Site};
use super::sweep::{Ring, first_fault};
use super::{Hole, LaminaError};
use crate::exact::{Complex, Field};

/// A vertex of the outline near which it crosses itself, if it does. What has symbols in it is not
/// checked. `clockwise` has the sense of the outline, then of each hole.
pub(super) fn check<T: Field>(
    outline: &[Complex<T>],
    holes: &[Hole<T>],
    clockwise: &[bool],
) -> Result<Option<usize>, LaminaError> {
    let Some(outline) = ring(outline, clockwise[0]) else {
        return Ok(None);
    };
    // For each ring, the hole that it is.
    let (mut rings, mut names, mut discs) = (vec![outline], vec![None], Vec::new());
    if let Some(fault) = first_fault(&rings) {
        return if holes.is_empty() {
            Ok(Some(fault.near.1))
        } else {
            Err(LaminaError::HolesInCrossedOutline)
        };
    }
    for (hole, shape) in holes.iter().enumerate() {
        match shape {
            Hole::Polygon(vertices) => {
                let Some(ring) = ring(vertices, clockwise[hole + 1]) else { continue };
                if first_fault(std::slice::from_ref(&ring)).is_some() {
                    return Err(LaminaError::CrossedHole { hole });
                }
                rings.push(ring);
                names.push(Some(hole));
            }
            Hole::Round { centre, radius } => {
                discs.extend(Site::new(centre).zip(Radius::new(radius)).map(|disc| (hole, disc)));
            }
        }
    }

    let clash = |other: Option<usize>, hole: usize| match other {
        Some(other) => {
            LaminaError::HolesOverlap { first: other.min(hole), second: other.max(hole) }
        }
        None => LaminaError::HoleOutside { hole },
    };
    if let Some(fault) = (rings.len() > 1).then(|| first_fault(&rings)).flatten() {
        return Err(clash(names[fault.rings[0]], names[fault.rings[1]].unwrap_or(0)));
    }
    for (k, (hole, (centre, radius))) in discs.iter().enumerate() {
        for (Ring { vertices, .. }, name) in rings.iter().zip(&names) {
            let mut edges = vertices.iter().circular_tuple_windows();
            if edges.any(|(a, b)| centre.is_near(a, b, radius))
                || centre.is_inside(vertices) == name.is_some()
            {
                return Err(clash(*name, *hole));
            }
        }
        if let Some((other, _)) =
            discs[..k].iter().find(|(_, (at, r))| centre.overlaps(radius, at, r))
        {
            return Err(clash(Some(*other), *hole));
        }
    }
    Ok(None)
}

fn ring<T: Field>(vertices: &[Complex<T>], is_clockwise: bool) -> Option<Ring<'_, T>> {
    Some(Ring { vertices: vertices.iter().map(Site::new).collect::<Option<_>>()?, is_clockwise })
}
