//! An inertia tensor typed in, with the conventions that it is written in.

use super::values::{centre, exactly, mass};
use crate::exact::{Complex, Zero};
use crate::inertia::{InertiaTensor, Products, SpatialInertia, turn};
use crate::input::{InputError, Table, Value};
use crate::poly::Expr;
use crate::rotor::{Parameter, Part};
use crate::units::Dimension;

/// The keys that a part with a tensor may have besides the usual ones. The conventions may also
/// stand inside the tensor's table.
pub(super) const KEYS_BESIDE: [&str; 4] = ["com", "products", "about", "axes"];
const ENTRIES: [&str; 6] = ["xx", "yy", "zz", "xy", "xz", "yz"];
const PRODUCTS_HINT: &str = "add products = \"integrals\" if they are +∫xy dm, or products = \"matrix\" \
    if they are the entries of the matrix, −∫xy dm; the manual of your CAD program says which";

/// The body in the frame of the part at `place`.
pub(super) fn read(
    value: &Value,
    part: &Table,
    place: &Part<Expr>,
) -> Result<SpatialInertia<Expr>, InputError> {
    let choice = |key, options| match (value.peek(key), part.get(key)) {
        (Some(_), Some(again)) => {
            Err(again.key_place().error(format!("`{key}` is given twice")).hint("keep one of them"))
        }
        (inside, beside) => inside.or(beside).map(|value| value.choice(options)).transpose(),
    };
    let (moments, products) = entries(value)?;
    let convention = match choice("products", &["integrals", "matrix", "integral"])
        .map_err(|e| e.hint(PRODUCTS_HINT))?
    {
        Some("matrix") => Products::MatrixEntries,
        None if products.is_some() => {
            return Err(value
                .error("this tensor does not say which sign its products have")
                .hint(PRODUCTS_HINT));
        }
        _ => Products::Integrals,
    };
    let tensor = InertiaTensor::new(moments, products.unwrap_or_default(), convention);
    let is_about_origin = choice("about", &["com", "origin", "centre"])? == Some("origin");
    let in_rotor_axes =
        choice("axes", &["part", "rotor"])?.map_or(is_about_origin, |axes| axes == "rotor");
    let mass = mass(&part.require("mass")?)?;
    let mut body = SpatialInertia::centred(mass.clone(), &tensor);
    if in_rotor_axes {
        body = body.rotated(&turn(place.get(Parameter::Angle)).conj());
    }
    let (offset, rise) = centre(part)?;
    if is_about_origin {
        let at = &offset + Complex::from(place.get(Parameter::Radius));
        let particle =
            SpatialInertia::point(mass.clone(), at, &rise + place.get(Parameter::Height));
        body = body - SpatialInertia::centred(Expr::zero(), &particle.tensor());
    }
    if body.tensor().is_physical() == Some(false) || mass.is_zero() && !body.is_zero() {
        return Err(value.error("no body can have this inertia tensor").hint(
            "about the centre of mass, no principal moment may exceed the sum of the other two: check the \
             units, the mass, `products` and `about`, and give more digits for a very thin part",
        ));
    }
    Ok(body.translated(&offset, &rise))
}

/// The moments, and the products if any are written.
type Entries = ([Expr; 3], Option<[Expr; 3]>);

/// From `{ xx, yy, zz, xy, xz, yz }`, from three rows, or from the three principal moments.
fn entries(value: &Value) -> Result<Entries, InputError> {
    const FORMS: &str =
        "{ xx = 2, yy = 3, zz = 4, xy = 0, xz = 1, yz = 0 }, or three rows of three";
    let read = |value: &Value| value.symbolic(Dimension::INERTIA);
    if value.is_table() {
        let table = value.table(&[&ENTRIES[..], &KEYS_BESIDE[1..]].concat())?;
        let [xx, yy, zz] = ["xx", "yy", "zz"].map(|key| read(&table.require(key)?));
        let [xy, xz, yz] =
            ["xy", "xz", "yz"].map(|key| table.get(key).as_ref().map(read).transpose());
        let products = [xy?, xz?, yz?];
        let any = products.iter().any(Option::is_some);
        return Ok(([xx?, yy?, zz?], any.then(|| products.map(Option::unwrap_or_default))));
    }
    let rows = value.list().unwrap_or_default();
    let [first, second, third] = rows.as_slice() else {
        return Err(value.error("this is not an inertia tensor").hint(format!("write {FORMS}")));
    };
    if !first.is_list() {
        return Ok((exactly(value, FORMS, read)?, None));
    }
    let [x, y, z] = [first, second, third].map(|row| exactly::<3>(row, FORMS, read));
    let ([xx, xy, xz], [yx, yy, yz], [zx, zy, zz]) = (x?, y?, z?);
    if [&xy, &xz, &yz] != [&yx, &zx, &zy] {
        return Err(value
            .error("this tensor is not symmetric")
            .hint("each product must be the same on both sides of the diagonal"));
    }
    Ok(([xx, yy, zz], Some([xy, xz, yz])))
}
