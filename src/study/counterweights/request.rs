//! What counterweights are asked for.

use itertools::Itertools;

use crate::balance::Measure;
use crate::input::{CounterweightSection, InputError, LinkageFile};
use crate::poly::{Expr, float};
use crate::study::{Diagnostic, Driving, Notes};

/// With more samples than this, the cone programme for the peaks is too large.
pub(super) const MOST_SAMPLES: u64 = 20_000;
/// The most that are taken unasked. It is prime, so that they keep step with no cycle.
pub(super) const MOST_BY_DEFAULT: u64 = 19_997;

/// What [`counterweights`](super::counterweights) is to find. What is given here takes the place of
/// the same key in the file's section `[counterweights]`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CounterweightsRequest {
    /// The links that may carry a weight; by default all.
    pub links: Option<Vec<String>>,
    /// For static balance, the distance from a link's pivot to the centre of its weight; by default
    /// about the link's length.
    pub radius: Option<Expr>,
    /// The radii of single links, which go before [`radius`](Self::radius).
    pub radii: Vec<(String, Expr)>,
    /// Whether to seek the least loads within limits, in place of exact static balance.
    pub optimize: bool,
    /// The most that optimal weights may weigh together.
    pub total_mass: Option<Expr>,
    /// The greatest radius of gyration of an optimal weight about its pivot.
    pub reach: Option<Expr>,
    /// What is minimised of each load; by default the RMS.
    pub measure: Option<Measure>,
    /// Whether optimal weights must give exact static balance too.
    pub keep_static: bool,
    /// How the linkage moves. If neither this nor the file says, an example stands in.
    pub driving: Driving,
    /// The number of samples of the motion, at most 20,000; by default as for [`shake`](crate::study::shake).
    pub samples: Option<u64>,
    /// Whether to write the [design](super::Counterweights::design) with its weights.
    pub design: bool,
    /// Whether to find what the picture needs.
    pub picture: bool,
}

impl CounterweightsRequest {
    /// The file's section, with this request in place of its keys.
    pub(super) fn section(
        &self,
        file: &LinkageFile,
        notes: &mut Notes,
    ) -> Result<CounterweightSection, Diagnostic> {
        self.check()?;
        let mut section = CounterweightSection::read(file)?;
        let options = &mut section.options;
        if let Some(links) = &self.links {
            options.links =
                Some(links.iter().map(|name| file.moving_link(name)).collect::<Result<_, _>>()?);
        }
        if let Some(radius) = &self.radius {
            options.radii =
                (1..file.linkage().links().len()).map(|link| (link, radius.clone())).collect();
        }
        for name in self.radii.iter().map(|(name, _)| name).duplicates() {
            notes.warn(InputError::new(format!("of the radii for link `{name}`, the last counts")));
        }
        for (name, radius) in &self.radii {
            let link = file.moving_link(name)?;
            if options.links.as_ref().is_some_and(|links| !links.contains(&link)) {
                let cause = format!("link `{name}` has a radius, but may carry no weight");
                notes.warn(InputError::new(cause).hint("name it among the links"));
            }
            options.radii.insert(link, radius.clone());
        }
        section.total_mass = self.total_mass.as_ref().map(float).or(section.total_mass);
        section.reach = self.reach.as_ref().map(float).or(section.reach);
        section.measure = self.measure.unwrap_or(section.measure);
        section.keeps_static |= self.keep_static;
        Ok(section)
    }

    fn check(&self) -> Result<(), Diagnostic> {
        let radii = self.radii.iter().map(|(_, radius)| radius).chain(&self.radius);
        let mut sizes = radii.clone().chain(&self.total_mass).chain(&self.reach);
        let has_goal = self.total_mass.is_some()
            || self.reach.is_some()
            || self.measure.is_some()
            || self.keep_static;
        let (cause, remedy) = if !sizes.all(|size| float(size) > 0.0) {
            (
                "a radius, a reach or a total mass must be a number above zero",
                "give a positive size",
            )
        } else if self.optimize && radii.count() > 0 {
            ("optimal weights find their own radii", "give a reach instead")
        } else if !self.optimize && has_goal {
            ("only optimal weights have limits and a measure", "ask to optimize")
        } else if self.links.as_ref().is_some_and(Vec::is_empty) {
            ("no link is named", "name a link, or leave the list out to allow all")
        } else if self.samples.is_some_and(|count| !(1..=MOST_SAMPLES).contains(&count)) {
            ("the number of samples is out of range", "ask for 1 to 20,000")
        } else {
            return Ok(());
        };
        Err(Diagnostic::input(cause).hint(remedy))
    }
}
