//! A rotor file, or a list of parts in CSV, and the settings that add to either.

mod file;
mod list;
mod parts;
mod planes;
mod profile;
mod section;
mod settings;
mod setup;
mod shape;
mod tensor;
mod tolerance;
mod trials;
mod values;
mod write;

pub use file::RotorFile;
pub use settings::RotorSettings;
