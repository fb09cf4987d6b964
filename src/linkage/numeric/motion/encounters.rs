//! The singularities that a branch has passed or neared.

/// Above this margin, a singularity is left behind.
const AWAY: f64 = 0.2;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Encounters {
    pub has_change_point: bool,
    /// The least margin of the approaches that are over.
    least: Option<f64>,
    /// The least margin of the present one, which may yet end in a change point.
    present: Option<f64>,
    /// Whether it has.
    is_leaving: bool,
}

impl Encounters {
    /// The least margin that the branch has fallen to, other than on its way through a change point.
    pub fn closest(&self) -> Option<f64> {
        self.least.into_iter().chain(self.present).reduce(f64::min)
    }

    /// Notes a step from one margin to another.
    pub fn record(&mut self, before: f64, after: f64) {
        if after > AWAY {
            (self.least, self.present, self.is_leaving) = (self.closest(), None, false);
        }
        if after < before && !self.is_leaving {
            self.present = Some(after.min(self.present.unwrap_or(after)));
        }
    }

    pub fn pass_change_point(&mut self) {
        (self.has_change_point, self.present, self.is_leaving) = (true, None, true);
    }
}
