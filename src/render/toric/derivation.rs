//! The derivation of a single loop's conditions, step by step.

use super::{algebra, pictures};
use crate::balance::single_loop::Divisions;
use crate::balance::{Balance, Mode};
use crate::linkage::{Curve, Family};
use crate::poly::{Expr, Formula};
use crate::render::conditions::equations;
use crate::render::{Document, Svg};
use crate::study::steps::Toric;
use crate::toric::Laurent;
use crate::words::{Text, text};

pub(crate) fn steps(derivation: &Toric) -> Document {
    let mut document = Document::new();
    if derivation.is_standard {
        let family = derivation.single.family();
        document.paragraph(Text::lines([
            format!("The steps are those of the {family} in the frames and symbols of `counterpoise table`."),
            "Its conditions are then moved to the frames of this linkage, and its lengths put in.".to_owned(),
        ]));
    }
    derivation.curve(&mut document);
    derivation.modes(&mut document);
    derivation.momentum(&mut document);
    for (mode, curve, divisions) in &derivation.modes {
        derivation.forces(&mut document, mode, curve, divisions);
        derivation.moments(&mut document, mode, curve, divisions);
    }
    document
}

/// The polygons of the derivation, the decompositions of G, and the division of K in each mode.
pub(crate) fn step_pictures(derivation: &Toric) -> Svg {
    let mut panels = vec![derivation.decompositions()];
    for (mode, curve, divisions) in &derivation.modes {
        let named =
            [("g", curve.equation()), ("F", &divisions.moment), ("K", &divisions.determinant)];
        let named = named.map(|(name, poly)| (format!("{name} in mode {}", mode.name()), poly));
        panels.push(pictures::newton_polygons(named));
        panels.push(pictures::division("K", curve.equation(), &divisions.of_determinant));
    }
    Svg::grid(panels, 1)
}

impl Toric {
    fn defined(&self, name: &str, poly: &Laurent) -> Text {
        text![Formula::symbol(name), " = ", poly.formula(&self.vars)]
    }

    fn decompositions(&self) -> Svg {
        pictures::decompositions("Newton polygon of G", &self.equation.newton_polygon(), &self.sums)
    }

    fn curve(&self, document: &mut Document) {
        let [z1, z2] = self.vars.each_ref().map(Formula::from);
        let [first, second] = self.single.angles().map(|vector| self.single.link_of(vector));
        let (name, meaning, constraint) = match self.single.family() {
            Family::FourBar => {
                let coupler = self.single.link_of(self.single.eliminated());
                (
                    self.vars[0].name().replace('1', "3"),
                    format!("the x axis of link {coupler}"),
                    "has length 1",
                )
            }
            _ => ("w".to_owned(), "the slider's displacement".to_owned(), "lies along its line"),
        };
        let last = Formula::symbol(&name);
        let (closure, eliminated) = (self.single.closure(), self.single.eliminated());
        let vectors = [0].into_iter().chain(self.single.angles());
        let weight =
            |vector| Expr::from(-closure.coefficient(vector) / closure.coefficient(eliminated));
        let solved: Laurent =
            [[0, 0], [1, 0], [0, 1]].into_iter().zip(vectors.map(weight)).collect();
        document
            .heading("1. The configurations are a curve")
            .paragraph(Text::lines([
                text![
                    "Points of the plane are complex numbers, and ",
                    Expr::imaginary_unit(),
                    " is the imaginary unit."
                ],
                text![
                    "Let ",
                    &z1,
                    " and ",
                    &z2,
                    format!(
                        " be the x axes of links {first} and {second}, at the angles θ1 and θ2."
                    )
                ],
                text!["Let ", &last, format!(" be {meaning}. Going round the loop gives")],
            ]))
            .equations([self.defined(&name, &solved)])
            .paragraph(text![
                "The conjugate of an axis is its reciprocal. So ",
                &last,
                format!(" {constraint} where G = 0, with")
            ])
            .equations([self.defined("G", &self.equation)]);
    }

    fn modes(&self, document: &mut Document) {
        let polygon = self.equation.newton_polygon();
        let curves = &self.curves;
        let factor = |curve: &Curve| {
            text![
                format!("mode {} ({}): ", curve.name(), curve.description()),
                self.defined("g", curve.equation())
            ]
        };
        let found = match curves.len() {
            1 => "For this geometry none of them divides. G is irreducible, and there is one mode:"
                .to_owned(),
            count => format!(
                "For this geometry G has {count} irreducible factors g, and each is a mode:"
            ),
        };
        document
            .heading("2. The modes are its factors")
            .paragraph(Text::lines([
                format!("The exponents of G span its Newton polygon, the {} {polygon}.", algebra::shape(&polygon)),
                "The polygon of a product is the sum of those of its factors, and these are all the sums:".to_owned(),
            ]))
            .table(algebra::decompositions(&self.sums))
            .figure(self.decompositions(), "The Minkowski decompositions of the Newton polygon of G")
            .paragraph(Text::lines(["The edges of G fix the coefficients of a factor of each shape, and division tests it.", &found]))
            .equations(curves.iter().map(factor));
    }

    fn momentum(&self, document: &mut Document) {
        let [k3, k4] = &self.angular;
        document
            .heading("3. Momentum is linear in the inertia parameters")
            .paragraph(Text::lines([
                "Each link has a mass m, a first moment (qx, qy) and an inertia J, all in its own frame.",
                "Adding up mass times position, the total centre of mass stands still where F = 0 for a constant C_0:",
            ]))
            .equations(self.modes.first().map(|(.., divisions)| self.defined("F", &divisions.moment)))
            .paragraph("The angular momentum about the origin is K3·dθ1/dt + K4·dθ2/dt, where")
            .table(algebra::terms("K3", k3, &self.vars))
            .table(algebra::terms("K4", k4, &self.vars))
            .paragraph(Text::lines([
                "A polynomial vanishes along a motion on an irreducible curve g = 0 exactly when g divides it.",
                "Toric division lays the polygon of g on the leading term of the dividend. If it fits inside the",
                "dividend's polygon, that multiple of g is subtracted; if not, the term goes to the remainder.",
                "No multiple of g fits on the terms of the remainder, so g divides exactly when they all vanish.",
            ]));
    }

    fn forces(&self, document: &mut Document, mode: &Mode, curve: &Curve, divisions: &Divisions) {
        document
            .heading(format!("Mode {}: static balance", mode.name()))
            .paragraph(text!["Divide F by ", self.defined("g", curve.equation()), "."])
            .table(algebra::trace(&divisions.of_moment, &self.vars))
            .paragraph("The constant term only settles C_0. The real and imaginary parts of the others give")
            .equations(equations(mode.conditions(Balance::Static)));
    }

    fn moments(&self, document: &mut Document, mode: &Mode, curve: &Curve, divisions: &Divisions) {
        let [k1, k2] = curve.normal();
        let (division, polygon) =
            (&divisions.of_determinant, divisions.determinant.newton_polygon());
        document
            .heading(format!("Mode {}: dynamic balance", mode.name()))
            .paragraph("Differentiating g = 0 gives K1·dθ1/dt + K2·dθ2/dt = 0, where")
            .equations([self.defined("K1", &k1), self.defined("K2", &k2)])
            .paragraph(Text::lines([
                "So the angular momentum is zero in every motion exactly when g divides K = K1·K4 − K2·K3.".to_owned(),
                format!("K has {} terms, in the {} {polygon}.", divisions.determinant.terms().len(), algebra::shape(&polygon)),
            ]))
            .table(algebra::trace(division, &self.vars))
            .figure(pictures::division("K", curve.equation(), division), "The division of K by g");
        let kept = division.remainder().terms().len();
        document
            .paragraph(format!("The {kept} terms of the remainder must vanish too. Solved together with the static conditions:"))
            .equations(equations(mode.conditions(Balance::Dynamic)));
    }
}
