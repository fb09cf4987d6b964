//! What the pages of a report have in common.

use std::path::Path;

use crate::render::{Animation, Document};
use crate::words::{Mark, Text, text};

/// The frames of an animation.
pub(crate) const FRAMES: u32 = 90;

/// The parts of a page, in their order on it.
pub(crate) struct Page {
    pub title: Text,
    pub verdict: Text,
    /// With its caption.
    pub animation: Option<(Animation, Text)>,
    pub details: Document,
    pub next_steps: Vec<Text>,
}

/// A sentence on both kinds of balance, each of which is proved, refuted or undecided.
pub(crate) fn balance_verdict(statically: Option<bool>, dynamically: Option<bool>) -> Text {
    let (mark, words, meaning) = match (statically, dynamically) {
        (_, Some(true)) => {
            (Mark::Yes, "Dynamically balanced.", "No shaking force and no shaking moment.")
        }
        (Some(false), _) => (Mark::No, "Not balanced.", "A shaking force acts on the frame."),
        (Some(true), Some(false)) => (
            Mark::Maybe,
            "Statically balanced only.",
            "No shaking force, but a shaking moment remains.",
        ),
        (Some(true), None) => (
            Mark::Maybe,
            "Statically balanced.",
            "No shaking force; the shaking moment is undecided.",
        ),
        (None, Some(false)) => {
            (Mark::No, "Not dynamically balanced.", "Static balance is undecided.")
        }
        (None, None) => (Mark::Maybe, "Undecided.", "Balance is neither proved nor refuted."),
    };
    text![Text::verdict(mark, words), " ", meaning]
}

/// Commands on the user's file, ready to be pasted into a shell.
pub(crate) struct Commands {
    file: String,
}

impl Commands {
    /// The page may be passed on, so it holds the file's name but not its directory.
    pub fn new(path: &Path) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_plain = name.chars().all(|c| c.is_alphanumeric() || "._-".contains(c));
        Self { file: if is_plain && !name.starts_with('-') { name.into() } else { "FILE".into() } }
    }

    pub fn step(&self, command: &str, flags: &str, effect: &str) -> Text {
        let line = format!("counterpoise {command} {} {flags}", self.file);
        text![Text::code(line.trim_end()), " ", effect]
    }
}
