//! The unknowns of a design, in blocks that each have their cone.

use std::ops::Range;

use super::PlanarInertia;
use crate::exact::Field;

/// One of the numbers that momentum and energy are linear in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parameter {
    Mass,
    MomentX,
    MomentY,
    Inertia,
}

impl Parameter {
    /// What its unknowns are called, before the name of their part.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Mass => "m",
            Self::MomentX => "qx",
            Self::MomentY => "qy",
            Self::Inertia => "J",
        }
    }

    /// The power of length in its dimension.
    pub fn power_of_length(self) -> usize {
        match self {
            Self::Mass => 0,
            Self::MomentX | Self::MomentY => 1,
            Self::Inertia => 2,
        }
    }
}

/// A kind of part. The parameters of the real parts of a kind fill a convex cone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Block {
    /// One positive number, such as the mass at a given point.
    Amount,
    /// A [`PlanarInertia`], with m > 0 and mJ > |q|².
    Planar,
}

impl Block {
    /// Its parameters, in the order of their unknowns.
    pub fn parameters(self) -> &'static [Parameter] {
        use Parameter::*;
        match self {
            Self::Amount => &[Mass],
            Self::Planar => &[Mass, MomentX, MomentY, Inertia],
        }
    }
}

/// Blocks whose unknowns are numbered one after the other. A design has a value for each unknown,
/// and a linear form has a coefficient.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Blocks {
    blocks: Vec<(Block, Range<usize>)>,
    /// The block of each unknown, and what it is there.
    unknowns: Vec<(usize, Parameter)>,
}

impl Blocks {
    /// The number of unknowns.
    pub fn width(&self) -> usize {
        self.unknowns.len()
    }

    /// For each unknown in turn, the number of its block and what it is there.
    pub fn unknowns(&self) -> &[(usize, Parameter)] {
        &self.unknowns
    }

    /// The unknowns of one block.
    pub fn range(&self, block: usize) -> Range<usize> {
        self.blocks[block].1.clone()
    }

    /// The kind of each block.
    pub fn kinds(&self) -> impl Iterator<Item = Block> {
        self.blocks.iter().map(|(block, _)| *block)
    }

    /// The kind of one block.
    pub fn kind(&self, block: usize) -> Block {
        self.blocks[block].0
    }

    /// The power of length in the dimension of an unknown.
    pub fn power_of_length(&self, unknown: usize) -> usize {
        self.unknowns[unknown].1.power_of_length()
    }

    /// Each block with its share of a design or a form.
    pub fn split<'a, T>(&self, values: &'a [T]) -> impl Iterator<Item = (Block, &'a [T])> {
        self.blocks.iter().map(|(block, range)| (*block, &values[range.clone()]))
    }

    /// The shares of the planar bodies alone: m, qx, qy and J, or their coefficients.
    pub fn planar<'a, T>(&self, values: &'a [T]) -> impl Iterator<Item = &'a [T; 4]> {
        self.split(values).filter_map(|(block, share)| match block {
            Block::Amount => None,
            Block::Planar => share.try_into().ok(),
        })
    }

    /// The planar bodies of a design.
    pub fn bodies<T: Field>(&self, design: &[T]) -> Vec<PlanarInertia<T>> {
        self.planar(design).cloned().map(PlanarInertia::from_parameters).collect()
    }
}

impl FromIterator<Block> for Blocks {
    fn from_iter<I: IntoIterator<Item = Block>>(kinds: I) -> Self {
        let mut all = Self::default();
        for (index, block) in kinds.into_iter().enumerate() {
            let start = all.width();
            all.unknowns.extend(block.parameters().iter().map(|&parameter| (index, parameter)));
            all.blocks.push((block, start..all.width()));
        }
        all
    }
}
