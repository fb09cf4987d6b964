//! Keeping text as text in each output language.

use std::fmt::Write;

pub(super) use crate::words::printable;

/// For the content of an element or a quoted attribute of HTML, SVG or any XML.
pub(crate) fn xml(text: &str) -> String {
    let text = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('"', "&quot;").replace('\'', "&#39;")
}

pub(super) fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for character in printable(text).chars() {
        match character {
            '<' => escaped.push_str("&lt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '$' | '#' | '~' => {
                escaped.extend(['\\', character]);
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Letters beyond ASCII that pdflatex sets in its default font encoding.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
                        ĆćČčĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŮůŰűŹźŻżŽž–—‘’“”";

#[rustfmt::skip]
const MATHEMATICS: &[(char, &str)] = &[
    ('<', "<"), ('>', ">"), ('|', "|"), ('\\', r"\backslash"), ('{', r"\{"), ('}', r"\}"),
    ('$', r"\$"), ('~', r"\sim"), ('−', "-"), ('·', r"\cdot"), ('⋅', r"\cdot"), ('×', r"\times"), ('±', r"\pm"),
    ('≈', r"\approx"), ('≠', r"\neq"), ('≤', r"\leq"), ('≥', r"\geq"), ('≡', r"\equiv"),
    ('√', r"\surd"), ('∞', r"\infty"), ('∫', r"\int"), ('∑', r"\sum"), ('∂', r"\partial"),
    ('∈', r"\in"), ('⊂', r"\subset"), ('⊕', r"\oplus"), ('∠', r"\angle"), ('…', r"\ldots"),
    ('→', r"\rightarrow"), ('←', r"\leftarrow"), ('⇒', r"\Rightarrow"), ('⇔', r"\Leftrightarrow"),
    ('•', r"\bullet"), ('°', r"{}^\circ"), ('′', "{}'"), ('½', r"\frac12"), ('µ', r"\mu"),
    ('α', r"\alpha"), ('β', r"\beta"), ('γ', r"\gamma"), ('δ', r"\delta"), ('ε', r"\varepsilon"),
    ('ζ', r"\zeta"), ('η', r"\eta"), ('θ', r"\theta"), ('ι', r"\iota"), ('κ', r"\kappa"),
    ('λ', r"\lambda"), ('μ', r"\mu"), ('ν', r"\nu"), ('ξ', r"\xi"), ('ο', "o"), ('π', r"\pi"),
    ('ρ', r"\rho"), ('σ', r"\sigma"), ('τ', r"\tau"), ('υ', r"\upsilon"), ('φ', r"\varphi"),
    ('χ', r"\chi"), ('ψ', r"\psi"), ('ω', r"\omega"), ('Γ', r"\Gamma"), ('Δ', r"\Delta"),
    ('Θ', r"\Theta"), ('Λ', r"\Lambda"), ('Π', r"\Pi"), ('Σ', r"\Sigma"), ('Φ', r"\Phi"),
    ('Ψ', r"\Psi"), ('Ω', r"\Omega"),
    ('⁰', "{}^0"), ('¹', "{}^1"), ('²', "{}^2"), ('³', "{}^3"), ('⁴', "{}^4"), ('⁵', "{}^5"),
    ('⁶', "{}^6"), ('⁷', "{}^7"), ('⁸', "{}^8"), ('⁹', "{}^9"), ('⁻', "{}^-"),
    ('⌀', r"\oslash"), ('ᵢ', "{}_i"), ('₀', "{}_0"), ('₁', "{}_1"), ('₂', "{}_2"), ('₃', "{}_3"), ('₄', "{}_4"),
];

/// For LaTeX's text mode. A character that pdflatex cannot set is shown by its code point.
pub(super) fn latex(text: &str) -> String {
    let mut escaped = String::new();
    let text = printable(text);
    for (at, character) in text.char_indices() {
        let starts_number = text[at + character.len_utf8()..].starts_with(char::is_numeric)
            && !text[..at].ends_with(char::is_alphanumeric);
        let mathematics = MATHEMATICS.iter().find(|(known, _)| *known == character);
        let _ = match (character, mathematics) {
            (_, Some((_, command))) => write!(escaped, r"\({{{command}}}\)"),
            ('-', _) if starts_number => write!(escaped, r"\(-\)"),
            ('#' | '%' | '&' | '_', _) => write!(escaped, r"\{character}"),
            ('^', _) => write!(escaped, r"\^{{}}"),
            ('"', _) => write!(escaped, r#"\texttt{{"}}"#),
            // After `\\` or `\item`, these would be read as arguments.
            ('[' | ']' | '*' | '`', _) => write!(escaped, "{{{character}}}"),
            ('-', _) if text[..at].ends_with('-') => write!(escaped, "{{}}-"),
            _ if character.is_ascii() || ACCENTED.contains(character) => {
                escaped.write_char(character)
            }
            _ => write!(escaped, "{{[}}U+{:04X}{{]}}", u32::from(character)),
        };
    }
    escaped
}
