//! `generate`

use std::path::Path;
use std::{env, fs};

use spec_build::{Compiler, Error};

use crate::args::Generate;
use crate::console::{Console, GREEN, Status, count};

const BASE_URL: &str = "BASE_URL";

pub(crate) fn run(args: &Generate, console: &mut Console) -> Status {
    let from_environment = || env::var(BASE_URL).ok().filter(|url| !url.trim().is_empty());
    match args.base_url.clone().or_else(from_environment).map_or_else(from_env_file, Ok) {
        Ok(base_url) => generate(args, &base_url, console)
            .map_or_else(|error| super::compiler_failure(&error, console), |()| Status::SUCCESS),
        Err(cause) => {
            console.error(format_args!(
                "no base URL{cause}: pass `--base-url URL`, \
                 or set {BASE_URL} in the environment or in `.env`"
            ));
            Status::USAGE
        }
    }
}

fn generate(args: &Generate, base_url: &str, console: &mut Console) -> Result<(), Error> {
    let compiler = match &args.source {
        Some(source) => Compiler::new(source, base_url).deny_warnings(args.deny_warnings),
        None => Compiler::new("schemas-src", base_url)
            .in_memory(spec::internals::sources())
            .deny_warnings(true),
    };
    let output = compiler.typescript(args.typescript).markdown(args.markdown).compile()?;
    for warning in output.warnings() {
        console.warning(warning);
    }
    let verb = if args.check {
        output.check(&args.out)?;
        "up to date"
    } else {
        output.write(&args.out)?;
        "generated"
    };
    console.line(format_args!(
        "{}: {} in {}",
        console.styled(GREEN, verb),
        count(output.files().len(), "file"),
        args.out.display()
    ));
    Ok(())
}

/// The base URL in `.env`, or what to add to the news that there is none. That never quotes the
/// file, which is where secrets are kept.
fn from_env_file() -> Result<String, String> {
    let path = Path::new(".env");
    if !path.is_file() {
        return Err(String::new());
    }
    let bytes = fs::read(path).map_err(|error| format!(" (`.env` cannot be read: {error})"))?;
    // A code page is no obstacle here: a URL is ASCII.
    let text = spec_build::__private::decode(&bytes)
        .unwrap_or_else(|_| String::from_utf8_lossy(&bytes).replace('\r', ""));
    let entries = dotenvy::from_read_iter(text.as_bytes()).filter_map(Result::ok);
    let url = entries.filter(|(name, url)| name == BASE_URL && !url.is_empty()).last();
    url.map(|(_, url)| url).ok_or_else(|| {
        match text.lines().position(|line| line.trim_start().starts_with(BASE_URL)) {
            Some(index) => format!(
                " (.env:{} gives no value, or it or a quote above it is malformed)",
                index + 1
            ),
            None => String::new(),
        }
    })
}
