//! Numbers and points as a paper prints them.

use crate::linkage::Point;
use crate::poly::Expr;

pub(super) fn value(text: &str) -> Option<Expr> {
    text.parse().ok()
}

/// The point `x,y`.
pub(super) fn place(text: &str) -> Option<Point> {
    let (x, y) = text.split_once(',')?;
    Some(Point::new(value(x)?, value(y)?))
}
