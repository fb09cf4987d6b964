//! Where in its file each part of a linkage is written.

use itertools::Itertools;

use super::LinkageFile;
use crate::input::{InputError, Place, Tree, Value};
use crate::linkage::{Link, LinkageError};

/// Each method falls back on a larger part of the file if its own is not written out.
impl LinkageFile {
    /// Where the geometry starts: `[fourbar]`, or the first link.
    pub(crate) fn place_of_geometry(&self) -> Place {
        Places(&self.tree).geometry()
    }

    /// Where a link is: its section, or else its length in `[fourbar]`.
    pub fn place_of_link(&self, name: &str) -> Place {
        Places(&self.tree).link(name)
    }

    /// Where `[pose]` is.
    pub(crate) fn place_of_pose(&self) -> Place {
        self.section("pose").map_or_else(|| self.place_of_geometry(), |pose| pose.place())
    }

    /// Where the mode is chosen: `mode`, or else `[pose]`.
    pub(crate) fn place_of_mode(&self) -> Place {
        let mode = Places(&self.tree).find(&["fourbar", "mode"]).or_else(|| self.section("mode"));
        mode.map_or_else(|| self.place_of_pose(), |mode| mode.place())
    }

    /// Where a drive is, counted from 0.
    pub(crate) fn place_of_drive(&self, index: usize) -> Place {
        Places(&self.tree).item("drives", index, "")
    }
}

#[derive(Clone, Copy)]
pub(super) struct Places<'a>(pub(super) &'a Tree);

impl<'a> Places<'a> {
    /// The builder's complaint, at the line that it is about.
    pub(super) fn explain(self, fault: &LinkageError) -> InputError {
        let error = InputError::new(fault).hint(fault.remedy());
        match fault {
            LinkageError::TooLarge => error.at(self.geometry()).past_limit(),
            LinkageError::ZeroLength { link }
            | LinkageError::Disconnected { link }
            | LinkageError::HiddenSign { link } => {
                let points = self.find(&["links", link, "points"]);
                error.at(points.map_or_else(|| self.link(link), |points| points.place()))
            }
            LinkageError::LengthNotPositive { length } => {
                error.at(self.or_geometry(&["fourbar", length]))
            }
            LinkageError::UnknownLink { link } => {
                let items = ["sliders", "drives"].into_iter().flat_map(|key| self.items(key));
                let mut mentions =
                    items.flat_map(|item| [item.peek("link"), item.peek("on")]).flatten();
                let mention = mentions.find(|value| value.string().is_ok_and(|name| name == link));
                let place = mention.map_or_else(|| self.geometry(), |value| value.place());
                error.at(place).suggest(link, &self.link_names())
            }
            LinkageError::UnknownSliderPoint { slider, link, point } => {
                let known = self.keys(&["links", link, "points"]);
                error.at(self.item("sliders", *slider, "point")).suggest(point, &known)
            }
            LinkageError::UnknownPosePoint { point } => {
                let key = self.find(&["pose", point]).map(|value| value.key_place());
                error.at(key.unwrap_or_else(|| self.geometry())).suggest(point, &self.point_names())
            }
            LinkageError::SlidesOnItself { slider, .. } => {
                error.at(self.item("sliders", *slider, "on"))
            }
            LinkageError::ZeroDirection { slider } => {
                error.at(self.item("sliders", *slider, "direction"))
            }
            LinkageError::GroundDriven { drive } => error.at(self.item("drives", *drive, "link")),
            _ => error.at(self.geometry()),
        }
    }

    fn find(self, path: &[&str]) -> Option<Value<'a>> {
        let (first, rest) = path.split_first()?;
        rest.iter().try_fold(self.0.peek(first)?, |value, key| value.peek(key))
    }

    fn or_geometry(self, path: &[&str]) -> Place {
        self.find(path).map_or_else(|| self.geometry(), |value| value.place())
    }

    fn geometry(self) -> Place {
        let start = self.0.peek("fourbar").or_else(|| self.0.peek("links"));
        start.map_or_else(|| self.0.source().place(0..0), |value| value.key_place())
    }

    fn link(self, name: &str) -> Place {
        let length = if name == Link::GROUND { "d".to_owned() } else { format!("l{name}") };
        let section = self.find(&["links", name]);
        section.map_or_else(|| self.or_geometry(&["fourbar", &length]), |value| value.place())
    }

    fn items(self, key: &str) -> Vec<Value<'a>> {
        self.0.peek(key).and_then(|value| value.list().ok()).unwrap_or_default()
    }

    fn item(self, list: &str, index: usize, key: &str) -> Place {
        let item = self.items(list).get(index).map(|item| item.peek(key).unwrap_or(*item));
        item.map_or_else(|| self.geometry(), |value| value.place())
    }

    fn keys(self, path: &[&str]) -> Vec<&'a str> {
        let entries = self.find(path).and_then(|value| value.entries().ok());
        entries.into_iter().flatten().map(|(key, _)| key).collect()
    }

    fn link_names(self) -> Vec<&'a str> {
        if self.0.peek("fourbar").is_some() { vec!["1", "2", "3"] } else { self.keys(&["links"]) }
    }

    fn point_names(self) -> Vec<&'a str> {
        if self.0.peek("fourbar").is_some() {
            return vec!["A", "B", "C", "D"];
        }
        let links = self.link_names().into_iter();
        links.flat_map(|link| self.keys(&["links", link, "points"])).unique().collect()
    }
}
