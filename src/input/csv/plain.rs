//! A quick way to the plain numbers in a long file.

use super::{Csv, DecimalMark, Row};
use crate::exact::Unreduced;

/// A column that has been looked up once for all rows, and whose unit is a rational number of SI's.
pub(crate) struct PlainColumn {
    index: usize,
    scale: Option<Unreduced>,
    /// Whether a point can only be the decimal mark.
    points_are_decimal: bool,
}

impl Csv<'_> {
    /// The column `name`, if the file has it and its numbers can be plain.
    pub(crate) fn plain_column(&self, name: &str) -> Option<PlainColumn> {
        let field = self.layout.field(name)?;
        let scale = field.unit.as_ref().or(field.default_unit.as_ref())?.scale();
        let scale = scale.as_rational()?;
        Some(PlainColumn {
            index: field.index,
            scale: (scale.to_i64() != Some(1)).then(|| scale.into()),
            points_are_decimal: self.layout.notation.mark == Some(DecimalMark::Point),
        })
    }
}

impl Row {
    /// The number of bytes in the row's cells.
    pub(crate) fn size(&self) -> usize {
        self.record.cells.as_slice().len()
    }

    /// What [`number`](Self::number) gives, if the cell holds no unit, formula or grouping.
    #[inline]
    pub(crate) fn plain(&self, column: &PlainColumn) -> Option<Unreduced> {
        let cell = self.record.cell(column.index);
        let value =
            Unreduced::parse(cell).filter(|_| column.points_are_decimal || !cell.contains('.'))?;
        Some(match &column.scale {
            Some(scale) => Unreduced::product([&value, scale].into_iter()),
            None => value,
        })
    }
}
