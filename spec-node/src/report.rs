//! Reports, and results that may be one.

use napi::{Either, Error, Result};
use napi_derive::napi;
use serde::Serialize;
use spec::Report;

/// A report in each form that JavaScript may ask for.
#[napi(object)]
#[derive(Debug)]
pub struct RenderedReport {
    /// The report as JSON.
    pub json: String,
    /// The report as the command displays it.
    pub text: String,
    /// The same text, with the colours of a terminal.
    pub colored: String,
}

/// A report that stands in place of a result.
#[napi(object)]
#[derive(Debug)]
pub struct Failure {
    /// The reason.
    pub failure: RenderedReport,
}

pub(crate) fn render(report: &Report) -> Result<RenderedReport> {
    let (text, colored) = (report.to_string(), report.colored().to_string());
    Ok(RenderedReport { json: to_json(report)?, text, colored })
}

/// Returns the value of `result`, or its report for JavaScript to throw.
pub(crate) fn outcome<T>(result: std::result::Result<T, Report>) -> Result<Either<T, Failure>> {
    outcome_with(result, Ok)
}

/// Works like [`outcome`], with what `convert` makes of the value.
pub(crate) fn outcome_with<T, U>(
    result: std::result::Result<T, Report>,
    convert: impl FnOnce(T) -> Result<U>,
) -> Result<Either<U, Failure>> {
    match result {
        Ok(value) => convert(value).map(Either::A),
        Err(report) => Ok(Either::B(Failure { failure: render(&report)? })),
    }
}

pub(crate) fn to_json(value: &impl Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(|error| Error::from_reason(error.to_string()))
}
