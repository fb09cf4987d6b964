//! The palette, and how lines, areas and points are drawn.

/// A colour of the palette. Each has a light and a dark form; the hues are Okabe and Ito's, which
/// stay apart for colour-blind readers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Colour {
    /// That of text.
    Ink,
    /// Grey, for what is in the background: the ground, the state before a change.
    Muted,
    /// Pale grey, for grids.
    Faint,
    /// That of the background.
    Paper,
    /// The first colour for data.
    Blue,
    /// The second.
    Orange,
    /// The third.
    Green,
    /// The fourth.
    Purple,
    /// The fifth, and for what is wrong or removed.
    Red,
    /// The sixth.
    Sky,
}

/// The name, the light form and the dark form of each colour, in the order of [`Colour`].
const PALETTE: [[&str; 3]; 10] = [
    ["ink", "#1f2328", "#e6edf3"],
    ["muted", "#6e7781", "#9198a1"],
    ["faint", "#dde1e6", "#30363d"],
    ["paper", "#ffffff", "#0d1117"],
    ["blue", "#0072b2", "#4aa8f0"],
    ["orange", "#d98e00", "#f0b030"],
    ["green", "#009e73", "#2fc99b"],
    ["purple", "#b8629a", "#dd93bf"],
    ["red", "#d04a00", "#ff7b47"],
    ["sky", "#3fa0d8", "#9ad5f7"],
];

impl Colour {
    /// The colour for the series or the link with this number; they repeat after six.
    pub fn series(index: usize) -> Self {
        [Self::Blue, Self::Orange, Self::Green, Self::Purple, Self::Red, Self::Sky][index % 6]
    }

    pub(super) fn name(self) -> &'static str {
        PALETTE[self as usize][0]
    }
}

/// The style sheet. A renderer that knows no media queries shows the light form.
pub(super) fn sheet() -> String {
    let rules = |form: usize| -> String {
        let rule = |entry: &[&str; 3]| {
            format!(".fill-{0}{{fill:{1}}}.stroke-{0}{{stroke:{1}}}", entry[0], entry[form])
        };
        PALETTE.iter().map(rule).collect()
    };
    format!("{}\n@media screen and (prefers-color-scheme:dark){{{}}}", rules(1), rules(2))
}

/// How a line or an area is drawn. A [`Colour`] converts to a plain line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Style {
    pub(super) colour: Colour,
    pub(super) width: f64,
    dashes: Option<[f64; 2]>,
    pub(super) fill: f64,
}

impl Style {
    /// A solid line.
    pub fn line(colour: Colour) -> Self {
        Self { colour, width: 1.75, dashes: None, fill: 0.0 }
    }

    /// A tinted area with an outline.
    pub fn area(colour: Colour) -> Self {
        Self::line(colour).width(1.5).fill(0.18)
    }

    /// Sets the width of the line in pixels; zero leaves it out.
    pub fn width(self, width: f64) -> Self {
        Self { width, ..self }
    }

    /// Sets the opacity of the inside, from 0 to 1.
    pub fn fill(self, fill: f64) -> Self {
        Self { fill, ..self }
    }

    /// Makes the line dashed.
    pub fn dashed(self) -> Self {
        Self { dashes: Some([6.0, 3.0]), ..self }
    }

    /// Makes the line dotted.
    pub fn dotted(self) -> Self {
        Self { dashes: Some([0.1, 2.0]), ..self }
    }

    pub(super) fn attributes(&self) -> String {
        let (name, Self { width, fill, .. }) = (self.colour.name(), self);
        let mut attributes = if *fill > 0.0 {
            format!(
                r#"class="stroke-{name} fill-{name}" fill-opacity="{fill}" fill-rule="evenodd""#
            )
        } else {
            format!(r#"class="stroke-{name}""#)
        };
        attributes += &format!(r#" stroke-width="{width}""#);
        if let Some([dash, gap]) = self.dashes {
            attributes += &format!(r#" stroke-dasharray="{dash} {}""#, gap + width);
        }
        attributes
    }
}

impl From<Colour> for Style {
    fn from(colour: Colour) -> Self {
        Self::line(colour)
    }
}

/// A symbol at a point. Its size is in pixels, whatever the scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Marker {
    /// A filled disc.
    Dot,
    /// A hollow disc: a pin, or a negative mass.
    Ring,
    /// A filled square.
    Square,
    /// A filled diamond.
    Diamond,
    /// A diagonal cross.
    Cross,
    /// The quartered disc of a centre of mass.
    CentreOfMass,
    /// A pin on a hatched triangle: a pivot on the ground.
    Pivot,
}
