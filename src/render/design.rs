//! A balanced design, which is its own file.

use super::{Form, Forms};
use crate::study::BalancedDesign;

impl Forms for BalancedDesign {
    const FORMS: &[Form<Self>] = &[Form::Text(|design, out| out.write_all(design.file.as_bytes()))];
}
