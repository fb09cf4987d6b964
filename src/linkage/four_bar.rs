//! The four-bar shorthand.

use super::{Link, Linkage, LinkageBuilder, LinkageError};
use crate::exact::Sign;
use crate::poly::Expr;

/// A four-bar by its lengths, in the notation of Moore, Schicho and Gosselin.
///
/// The ground has A = (0, 0) and D = (d, 0). Link `1` runs from A to B, link `2` from D to C, and
/// the coupler, link `3`, from B to C. Each has its frame at its first point.
///
/// ```
/// use counterpoise::linkage::FourBar;
///
/// let crossed = FourBar::new(1, 1, 4, 4).builder().mode("A").build()?;
/// assert_eq!(crossed.moving_links().len(), 3);
/// # Ok::<(), counterpoise::linkage::LinkageError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct FourBar {
    lengths: [Expr; 4],
}

impl FourBar {
    /// The names of the lengths, in the order of [`lengths`](Self::lengths).
    pub const LENGTH_NAMES: [&str; 4] = ["l1", "l2", "l3", "d"];

    /// The four-bar with these lengths, which may be symbolic.
    pub fn new(
        l1: impl Into<Expr>,
        l2: impl Into<Expr>,
        l3: impl Into<Expr>,
        d: impl Into<Expr>,
    ) -> Self {
        Self { lengths: [l1.into(), l2.into(), l3.into(), d.into()] }
    }

    /// The lengths l1, l2, l3 and d.
    pub fn lengths(&self) -> &[Expr; 4] {
        &self.lengths
    }

    /// The general linkage that it stands for, to which masses, a pose or a mode can be added.
    pub fn builder(&self) -> LinkageBuilder {
        let [l1, l2, l3, d] = self.lengths.clone();
        let bar = |name, from, to, length| {
            Link::new(name).with_point(from, 0, 0).with_point(to, length, 0)
        };
        let mut builder = Linkage::builder()
            .link(bar(Link::GROUND, "A", "D", d))
            .link(bar("1", "A", "B", l1))
            .link(bar("2", "D", "C", l2))
            .link(bar("3", "B", "C", l3));
        builder.four_bar = Some(self.clone());
        builder
    }

    pub(super) fn check(&self) -> Result<(), LinkageError> {
        let fails =
            |length: &Expr| length.sign_for_positive_symbols().is_some_and(|s| s != Sign::Positive);
        match self.lengths.iter().position(fails) {
            Some(index) => {
                Err(LinkageError::LengthNotPositive { length: Self::LENGTH_NAMES[index] })
            }
            None => Ok(()),
        }
    }
}
