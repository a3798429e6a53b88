//! `--allow` and `--deny`. As in rustc, the last flag that names a code wins.

use clap::{Arg, ArgAction, ArgMatches, Command};
use spec::{Changes, Code, Report, Severity};

use crate::args::unknown_name;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Level {
    Allow,
    Deny,
}

/// The level of each code that a flag names.
#[derive(Debug, Default)]
pub(crate) struct Levels(Vec<(&'static Code, Level)>);

impl Levels {
    pub(crate) fn apply(&self, report: Report) -> Report {
        self.fold(report, Report::allow, Report::deny)
    }

    pub(crate) fn apply_to_changes(&self, changes: Changes) -> Changes {
        self.fold(changes, Changes::allow, Changes::deny)
    }

    /// Returns whether there are flags, and each names a code that only a comparison can give.
    pub(crate) fn names_only_hazards(&self) -> bool {
        !self.0.is_empty() && self.0.iter().all(|(code, _)| code.is_about_changes())
    }

    fn fold<T>(&self, findings: T, allow: fn(T, &Code) -> T, deny: fn(T, &Code) -> T) -> T {
        self.0.iter().fold(findings, |findings, &(code, level)| match level {
            Level::Allow => allow(findings, code),
            Level::Deny => deny(findings, code),
        })
    }
}

/// Returns the codes that `name` stands for.
fn codes(name: &str) -> Result<Vec<&'static Code>, String> {
    let is_named = |code: &&Code| match name {
        "warnings" => code.severity() == Severity::Warning && !code.is_allowed_by_default(),
        _ => Code::find(name).is_some_and(|named| named.covers(code)),
    };
    let codes: Vec<_> = Code::all().filter(is_named).collect();
    if codes.is_empty() {
        return Err(unknown_name("code", name, Code::all().map(Code::name), "explain"));
    }
    Ok(codes)
}

fn warnings(name: &str) -> Result<Vec<&'static Code>, String> {
    let codes = codes(name)?;
    if codes.iter().any(|code| code.severity() == Severity::Error) {
        return Err("it is an error, and only a warning can be allowed".to_owned());
    }
    Ok(codes)
}

// This impl is written by hand, since a derived parser forgets the order of two different flags.
impl clap::Args for Levels {
    fn augment_args(command: Command) -> Command {
        let flag = |name| Arg::new(name).long(name).value_name("CODE").action(ArgAction::Append);
        command
            .arg(flag("allow").value_parser(warnings).help("Drop this warning; may be repeated"))
            .arg(
                flag("deny")
                    .value_parser(codes)
                    .help("Make this warning an error; may be repeated"),
            )
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Levels {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Vec::new();
        for (name, level) in [("allow", Level::Allow), ("deny", Level::Deny)] {
            let positions = matches.indices_of(name).into_iter().flatten();
            let values = matches.get_many::<Vec<&'static Code>>(name).into_iter().flatten();
            flags.extend(positions.zip(values).map(|(position, codes)| (position, codes, level)));
        }
        flags.sort_by_key(|&(position, ..)| position);

        let mut levels = Self::default();
        for (_, codes, level) in flags {
            levels.0.retain(|(earlier, _)| !codes.contains(earlier));
            levels.0.extend(codes.iter().map(|&code| (code, level)));
        }
        // A code that covers others is applied after them, so that it leaves their own levels alone.
        levels.0.sort_by_key(|(code, _)| Code::all().filter(|other| code.covers(other)).count());
        Ok(levels)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
