//! A linkage as a model for MuJoCo: a tree of bodies, with equality constraints that close its loops.

use std::fmt;

use itertools::Itertools;

use super::escape::xml;
use crate::exact::{Complex, Field, Zero};
use crate::inertia::PlanarInertia;
use crate::inertia::programme::float_point;
use crate::linkage::{Assembly, Connection, Linkage, Pair, Placement};
use crate::poly::Expr;

type Xy = Complex<f64>;

/// MuJoCo moves no body without mass or inertia. Such a body gets this part of the largest.
const TRACE: f64 = 1e-9;
/// MuJoCo refuses a mass or an inertia of 1e-15 or less.
const LEAST: f64 = 1e-14;

/// The model in the pose of an assembly. It displays as an MJCF file.
///
/// MuJoCo takes a body's inertia about its centre of mass, by principal moments. A planar body has
/// its own about z, and half of that about x and y, as a lamina may. A slider that closes a loop
/// becomes a second body on a slide joint, welded to the link and sharing its mass.
pub(crate) struct Mjcf<'a> {
    name: &'a str,
    linkage: &'a Linkage,
    joints: Vec<Pair<'a>>,
    frames: Vec<Placement>,
    /// The mass, the centre and the inertia about it for each moving link.
    bodies: Vec<(f64, Xy, f64)>,
    /// The radius of the bars that are drawn.
    girth: f64,
    padded: Vec<usize>,
}

impl<'a> Mjcf<'a> {
    /// # Errors
    ///
    /// The index of a link whose mass or inertia is negative, symbolic or too large for a float.
    pub fn new(
        name: &'a str,
        linkage: &'a Linkage,
        assembly: &Assembly,
        inertias: &[PlanarInertia<Expr>],
    ) -> Result<Self, usize> {
        let body = |inertia: &PlanarInertia<Expr>| {
            let spin =
                inertia.inertia_about_centre().unwrap_or_else(|| inertia.second_moment().clone());
            let centre = float_point(&inertia.centre().unwrap_or_else(Zero::zero));
            let (mass, spin) = (inertia.mass().approximate()?, spin.approximate()?);
            let is_sound = mass >= 0.0 && spin >= 0.0 && (centre + mass + spin).is_finite();
            is_sound.then_some((mass, centre, spin))
        };
        let mut bodies: Vec<_> = (1..)
            .zip(inertias)
            .map(|(link, own): (usize, _)| body(own).ok_or(link))
            .try_collect()?;
        let size = assembly.size();
        let least_mass = bodies.iter().map(|(mass, ..)| TRACE * mass).fold(LEAST, f64::max);
        let least_spin = (least_mass * size * size).max(LEAST);
        let mut padded = Vec::new();
        for (link, (mass, _, spin)) in (1..).zip(&mut bodies) {
            padded.extend((*mass < LEAST || *spin < LEAST).then_some(link));
            *mass = if *mass < LEAST { least_mass } else { *mass };
            *spin = if *spin < LEAST { least_spin } else { *spin };
        }
        Ok(Self {
            name,
            linkage,
            joints: linkage.joints(),
            frames: assembly.placements(linkage),
            bodies,
            girth: size / 60.0,
            padded,
        })
    }

    /// The links that were given a trace of mass or inertia.
    pub fn padded_links(&self) -> &[usize] {
        &self.padded
    }

    /// The name of a link's body. Its number keeps it apart from `world` and from look-alikes.
    fn body_name(&self, link: usize) -> String {
        match link {
            0 => "ground".to_owned(),
            _ => format!("{link}:{}", xml(self.linkage.links()[link].name())),
        }
    }

    /// The loop-closing sliders, each with the name of its second body.
    fn cut_sliders(&self) -> impl Iterator<Item = (String, Connection)> {
        self.linkage.loops().cuts.iter().filter_map(|&Connection { links: [a, b], by }| {
            let number = match &self.joints[by] {
                Pair::Pin(_) => return None,
                Pair::Slider(slider) => self.linkage.sliders().element_offset(slider)? + 1,
            };
            // The ground has no mass to share, so its partner is the one that is split.
            let links = if b == 0 { [b, a] } else { [a, b] };
            Some((format!("slider {number}"), Connection { links, by }))
        })
    }

    fn pin(&self, link: usize, name: &str) -> Xy {
        self.linkage.links()[link].point(name).map(float_point).unwrap_or_default()
    }

    /// Opens a body in the frame of the second link, which hangs on the first.
    fn open(&self, lines: &mut Vec<String>, name: &str, joint: &Connection) {
        let Connection { links: [parent, link], by } = joint;
        let (from, to) = (self.frames[*parent], self.frames[*link]);
        let [w, z] = pair(Xy::cis((to.axis / from.axis).arg() / 2.0));
        let position = vector((to.origin - from.origin) / from.axis);
        lines.push(format!(r#"<body name="{name}" pos="{position}" quat="{w} 0 0 {z}">"#));
        lines.push(match &self.joints[*by] {
            Pair::Pin(pin) => {
                let at = vector(self.pin(*link, pin.name));
                format!(r#"<joint name="{name}" type="hinge" pos="{at}" axis="0 0 1"/>"#)
            }
            Pair::Slider(slider) => {
                let direction = float_point(&slider.direction);
                let axis = vector(direction / direction.norm());
                format!(r#"<joint name="{name}" type="slide" axis="{axis}"/>"#)
            }
        });
        let shares =
            1.0 + self.cut_sliders().filter(|(_, cut)| cut.links[1] == *link).count() as f64;
        let (mass, centre, spin) = self.bodies[link - 1];
        let (mass, centre, spin) = (mass / shares, vector(centre), spin / shares);
        let half = spin / 2.0;
        lines.push(format!(
            r#"<inertial pos="{centre}" mass="{mass:?}" diaginertia="{half:?} {half:?} {spin:?}"/>"#
        ));
    }

    /// The shapes, the site and the children of a link's body.
    fn fill(&self, lines: &mut Vec<String>, link: usize) {
        let (name, girth) = (self.body_name(link), self.girth);
        let points =
            self.linkage.links()[link].points().map(|(_, at)| float_point(at)).collect_vec();
        lines.push(format!(r#"<site name="{name}" size="{:?}"/>"#, girth / 2.0));
        for at in &points {
            lines.push(format!(
                r#"<geom type="sphere" pos="{}" size="{:?}"/>"#,
                vector(*at),
                1.5 * girth
            ));
        }
        let bars = points
            .iter()
            .tuple_windows()
            .filter(|(a, b)| link > 0 && (*a - *b).norm() > girth.max(1e-6));
        for [from, to] in bars.map(|(from, to)| [*from, *to].map(vector)) {
            lines.push(format!(r#"<geom type="capsule" fromto="{from} {to}" size="{girth:?}"/>"#));
        }
        for branch in self.linkage.loops().branches.iter().filter(|branch| branch.links[0] == link)
        {
            self.open(lines, &self.body_name(branch.links[1]), branch);
            self.fill(lines, branch.links[1]);
            lines.push("</body>".into());
        }
        for (name, cut) in self.cut_sliders().filter(|(_, cut)| cut.links[0] == link) {
            self.open(lines, &name, &cut);
            lines.push("</body>".into());
        }
    }

    fn equalities(&self) -> impl Iterator<Item = String> {
        let pins = self.linkage.loops().cuts.iter().filter_map(|Connection { links, by }| {
            let pin = match &self.joints[*by] {
                Pair::Pin(pin) => pin.name,
                Pair::Slider(_) => return None,
            };
            let ([first, second], at) =
                (links.map(|link| self.body_name(link)), vector(self.pin(links[0], pin)));
            Some(format!(r#"<connect body1="{first}" body2="{second}" anchor="{at}"/>"#))
        });
        pins.chain(self.cut_sliders().map(|(name, cut)| {
            format!(r#"<weld body1="{name}" body2="{}"/>"#, self.body_name(cut.links[1]))
        }))
    }

    fn lines(&self) -> Vec<String> {
        let mut lines = vec![format!(r#"<mujoco model="{}">"#, xml(self.name))];
        lines.extend(HEAD.lines().map(str::to_owned));
        self.fill(&mut lines, 0);
        lines.extend(["</body>", "</worldbody>", "<equality>"].map(str::to_owned));
        lines.extend(self.equalities());
        lines.extend(["</equality>", "<actuator>"].map(str::to_owned));
        lines.extend(self.linkage.drives().iter().zip(1..).map(|(drive, number)| {
            let site = self.body_name(drive.link);
            format!(r#"<motor name="drive {number}" site="{site}" gear="0 0 0 0 0 1"/>"#)
        }));
        lines.extend(TAIL.lines().map(str::to_owned));
        lines
    }
}

const HEAD: &str = r#"<compiler angle="radian" inertiafromgeom="false"/>
<option timestep="0.0001" gravity="0 0 0">
<flag contact="disable"/>
</option>
<default>
<equality solref="0.0002 1" solimp="0.9999 0.9999 0.001"/>
</default>
<worldbody>
<body name="ground">"#;

const TAIL: &str = r#"</actuator>
<sensor>
<force name="ground force" site="ground"/>
<torque name="ground moment" site="ground"/>
</sensor>
</mujoco>"#;

impl fmt::Display for Mjcf<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for line in self.lines() {
            let closes = line.starts_with("</");
            depth -= usize::from(closes);
            writeln!(f, "{}{line}", "  ".repeat(depth))?;
            depth += usize::from(!closes && !line.ends_with("/>"));
        }
        Ok(())
    }
}

fn pair(value: Xy) -> [String; 2] {
    [value.re, value.im].map(|part| format!("{:?}", part + 0.0))
}

fn vector(value: Xy) -> String {
    format!("{} 0", pair(value).join(" "))
}
