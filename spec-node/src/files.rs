//! Checks, fixes and formats a file of any kind.

use napi::bindgen_prelude::Buffer;
use napi::{Either, Result};
use napi_derive::napi;
use spec::{Input, Kind, Report, npm};

use crate::arguments;
use crate::report::{Failure, RenderedReport, outcome, outcome_with, render, to_json};

/// A file, and what the caller says about it.
#[napi(object)]
#[derive(Debug)]
pub struct FileArguments {
    /// The file's path.
    pub path: String,
    /// The name of its kind.
    pub kind: Option<String>,
    /// The name of its dialect.
    pub dialect: Option<String>,
    /// Its version, if nothing else names one.
    pub engine_version: Option<String>,
}

impl FileArguments {
    fn open(self) -> Result<(std::result::Result<Input, Report>, Option<Kind>)> {
        let kind = self.kind.as_deref().map(arguments::kind).transpose()?;
        let dialect = self.dialect.as_deref().map(arguments::dialect).transpose()?;
        let input = Input::open(self.path).map(|input| {
            let input = arguments::with_version(input, self.engine_version.as_deref());
            dialect.into_iter().fold(input, Input::with_dialect)
        });
        Ok((input, kind))
    }
}

/// What fixing has done.
#[napi(object)]
#[expect(missing_debug_implementations, reason = "the bytes may hold secrets")]
pub struct Fixed {
    /// The new content, if it differs.
    pub bytes: Option<Buffer>,
    /// A report of the diagnostics that were fixed, as JSON.
    pub fixed: String,
    /// The report of the new content.
    pub report: RenderedReport,
}

/// Applies the fixes that `check` finds, and gives the result to `keep` if it differs.
pub(crate) fn fix(
    input: std::result::Result<Input, Report>,
    with_unsafe: bool,
    check: impl Fn(&Input) -> Report,
    keep: impl FnOnce(&Input) -> std::result::Result<(), Report>,
) -> Result<Either<Fixed, Failure>> {
    let result = input.and_then(|input| {
        let (new, fixed) =
            if with_unsafe { input.fix_with_unsafe(&check) } else { input.fix(&check) };
        if !fixed.is_empty() {
            keep(&new)?;
        }
        Ok((new, fixed))
    });
    outcome_with(result, |(new, fixed)| {
        Ok(Fixed {
            bytes: (!fixed.is_empty()).then(|| new.as_ref().into()),
            fixed: to_json(&npm::report_of(fixed))?,
            report: render(&check(&new))?,
        })
    })
}

/// Returns the file's report.
#[napi(catch_unwind)]
pub fn validate_file(file: FileArguments) -> Result<RenderedReport> {
    let (input, kind) = file.open()?;
    render(&input.map_or_else(|report| report, |input| input.validate(kind)))
}

/// Applies the file's fixes, and saves it.
#[napi(catch_unwind)]
pub fn fix_file(file: FileArguments, with_unsafe: bool) -> Result<Either<Fixed, Failure>> {
    let (input, kind) = file.open()?;
    fix(input, with_unsafe, |input| input.validate(kind), Input::save)
}

/// Returns whether formatting changes the file, and saves it unless `check` is set.
#[napi(catch_unwind)]
pub fn format_file(file: FileArguments, check: bool) -> Result<Either<bool, Failure>> {
    let (input, kind) = file.open()?;
    outcome(input.and_then(|input| {
        let formatted = input.format(kind)?;
        let differs = formatted.as_ref() != input.as_ref();
        if differs && !check {
            formatted.save()?;
        }
        Ok(differs)
    }))
}
