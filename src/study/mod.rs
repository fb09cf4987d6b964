//! Every job of the command line, as a function from a request to an owned result.
//!
//! A job gives a [`Study`]: its result, its [`Answer`] and its [diagnostics](Diagnostic). It
//! serializes as the command's JSON, and [`render`](crate::render) writes it in the other formats.
//! A job that reaches no result gives an [`Error`]. Quantities in requests and results are SI.

mod diagnostic;
mod figure;
pub(crate) mod moving;
mod outcome;
pub(crate) mod proving;
mod scene;

pub use diagnostic::{Diagnostic, Kind};
pub use figure::{Named, Quantity};
pub use moving::Driving;
pub use outcome::{Answer, Error, Outcome, Study};
pub(crate) use outcome::{Notes, conduct};
pub(crate) use scene::{Disc, Scene};

// Conditions and verdicts.
mod batch;
mod derive;
pub(crate) mod steps;
mod table;
mod verify;

pub use batch::{Batch, BatchMode, BatchRequest, BatchRow, BatchVerdict, Shard, Tally, batch};
pub(crate) use derive::Picture;
pub use derive::{ByBalance, Derivation, DeriveRequest, DerivedMode, derive};
pub use proving::{Body, Pose};
pub use steps::Steps;
pub use table::{Classification, TableRequest, TableRow, table};
pub use verify::{Unmet, Verification, VerifiedMode, VerifyRequest, verify};

// Certificates.
mod check;

pub use check::{Checked, Proved, check};

// Motion.
mod export;
mod loads;
mod samples;
mod shake;

pub(crate) use export::Inertial;
pub use export::{Export, ExportRequest, export};
pub(crate) use loads::{LoadCurves, Schedule};
pub use loads::{LoadLevel, LoadSummary};
pub use samples::Samples;
pub use shake::{DriveLimit, Shake, ShakeRequest, shake};

// Designs and counterweights.
mod counterweights;

pub use counterweights::{
    Counterweights, CounterweightsRequest, DesignLoads, DiscWeight, Objective, counterweights,
};

// Equivalent designs.
mod compare;
mod decompose;
mod design;
mod joint_masses;
pub(crate) mod recompose;
mod reproduce;

pub use compare::{Compared, ComparedMode, Difference, compare};
pub use decompose::{
    BodySplit, DecomposeRequest, Decomposed, LinkRest, Reduction, Rest, Spot, decompose,
    decompose_lamina,
};
pub use design::{BalancedDesign, DesignRequest, FileMasses, design};
pub use joint_masses::{Circumcircle, JointMass, LinkBody};
pub use recompose::{CentreRegion, Enclosure, JointRange, RecomposeRequest, Recomposed, recompose};
pub use reproduce::{PaperResult, ReproduceRequest, Reproduction, reproduce};

// Laminae, rotors and the papers.
pub(crate) mod lamina;
pub(crate) mod rotor;
pub use lamina::{LaminaAnalysis, LaminaRequest, MassAt, lamina};
pub use rotor::{
    Allowance, BearingLoad, Correction, CorrectionAction, GradeCheck, HoleShare, RotorAnalysis,
    RotorGoal, RotorPoint, RotorRequest, RotorTolerances, RotorVector, RotorVerdicts, Sensitivity,
    Slopes, Spread, SpreadShare, Sweep, SweepRange, TrialBalance, rotor,
};

// All of them on one page.
mod report;

pub(crate) use report::FRAMES;
pub use report::{LinkageReport, Report, ReportRequest, Subject, report};

// Algebra.
mod poly;

pub use poly::{
    Bivariate, DivisionStep, Expanded, Expansion, FactorCase, FactorPower, FactorProduct,
    Factoring, MinkowskiSums, NewtonPolygon, PolyRequest, ToricDivision, divide, expand, factor,
    minkowski, newton,
};
