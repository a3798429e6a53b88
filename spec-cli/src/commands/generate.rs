//! The `generate` command.

use std::path::Path;
use std::{env, fs};

use spec_build::Compiler;
use spec_document::words::count;
use spec_schema::Error;

use crate::args::Generate;
use crate::console::{Console, GREEN, Status};
use crate::env_file;

const BASE_URL: &str = "BASE_URL";

pub(crate) fn run(args: &Generate, console: &mut Console) -> Status {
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
        None => {
            Compiler::new("schemas-src", base_url).in_memory(spec::sources()).deny_warnings(true)
        }
    };
    let compiler = args.maps.apply(compiler, Compiler::map);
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

/// Returns the variable in any case, as the original generator does. Upper case takes precedence.
fn from_environment() -> Option<String> {
    let mut names: Vec<_> = env::vars_os().map(|(name, _)| name).collect();
    names.retain(|name| name.eq_ignore_ascii_case(BASE_URL));
    names.sort();
    names.iter().filter_map(|name| env::var(name).ok()).find(|url| !url.trim().is_empty())
}

/// Returns the base URL in `.env`, or a note on why there is none. The note never quotes the file,
/// which is where secrets are kept.
fn from_env_file() -> Result<String, String> {
    let path = Path::new(".env");
    if !path.is_file() {
        return Err(String::new());
    }
    let bytes = fs::read(path).map_err(|error| format!(" (`.env` cannot be read: {error})"))?;
    // A code page is no obstacle here: a URL is ASCII.
    let text = match spec_document::decode(&bytes) {
        (text, None) => text,
        _ => String::from_utf8_lossy(&bytes).replace('\r', "").into(),
    };
    let settings = env_file::read(&text, |name| env::var(name).ok());
    let Some(setting) =
        settings.into_iter().rfind(|setting| setting.name.eq_ignore_ascii_case(BASE_URL))
    else {
        return Err(String::new());
    };
    let url = setting.value.filter(|url| !url.is_empty());
    url.ok_or_else(|| format!(" (.env:{} is malformed, or gives no value)", setting.line))
}
