//! The `infer` command.

use std::io::{self, Read};
use std::path::Path;

use spec_document::{
    Document, Format, Json, LineReader, Options, ParseError, open_stream, read_stream,
};
use spec_infer::Inference;

use crate::args::Infer;
use crate::console::{Console, Status};

/// An exit code and a message.
type Failure = (Status, String);

pub(crate) fn run(args: &Infer, console: &mut Console) -> Status {
    let is_typescript = |path: &Path| {
        path.extension()
            .is_some_and(|end| ["ts", "tsx", "mts", "cts"].iter().any(|own| end == *own))
    };
    let schema = match (&args.type_name, &args.files[..]) {
        (Some(name), [file]) => of_typescript(file, name, args, console),
        (Some(_), _) => Err((Status::USAGE, "`--type` takes one TypeScript file".to_owned())),
        (None, files) if files.iter().any(|file| is_typescript(file)) => Err((
            Status::USAGE,
            "name the type to read from the TypeScript file (`--type NAME`)".to_owned(),
        )),
        (None, _) => of_samples(args),
    };
    match schema {
        Ok(schema) => {
            console.line(format_args!("{schema:#}"));
            Status::SUCCESS
        }
        Err((status, message)) => {
            console.error(message.replace(char::is_control, "\u{fffd}"));
            status
        }
    }
}

#[cfg(feature = "typescript")]
fn of_typescript(
    file: &Path,
    name: &str,
    args: &Infer,
    console: &mut Console,
) -> Result<Json, Failure> {
    let mut reader = spec_infer::TypeScript::new().open(args.open);
    if let Some(tsconfig) = &args.tsconfig {
        reader = reader.tsconfig(tsconfig);
    }
    let inferred = reader.schema(file, name).map_err(|error| {
        let is_readable = file.is_file() && args.tsconfig.as_deref().is_none_or(Path::is_file);
        (if is_readable { Status::INVALID } else { Status::USAGE }, error.to_string())
    })?;
    for warning in inferred.warnings {
        console.warning(warning.replace(char::is_control, "\u{fffd}"));
    }
    Ok(inferred.schema)
}

#[cfg(not(feature = "typescript"))]
fn of_typescript(_: &Path, _: &str, _: &Infer, _: &mut Console) -> Result<Json, Failure> {
    Err((Status::USAGE, "this program was built without the feature `typescript`".to_owned()))
}

fn of_samples(args: &Infer) -> Result<Json, Failure> {
    let mut inference = Inference::new();
    for path in &args.files {
        let name =
            if super::is_stdin(path) { super::STDIN.to_owned() } else { super::display_path(path) };
        let format = args.input_format.or_else(|| Format::of_path(path));
        let parse_error = if super::is_stdin(path) {
            add(&mut inference, io::stdin().lock(), format)
        } else {
            open_stream(path).and_then(|file| add(&mut inference, file, format))
        };
        match parse_error {
            Ok(None) => {}
            Ok(Some(parse_error)) => {
                return Err((Status::INVALID, format!("{name}:{parse_error}")));
            }
            Err(error) => {
                return Err((Status::USAGE, format!("{name}: cannot read the file: {error}")));
            }
        }
    }
    inference.schema().ok_or_else(|| (Status::INVALID, "the files hold no sample".to_owned()))
}

/// Adds the samples in `stream`. Stops at the first mistake, and returns it with its line and
/// column.
fn add(
    inference: &mut Inference,
    stream: impl Read,
    format: Option<Format>,
) -> io::Result<Option<String>> {
    if format != Some(Format::JsonLines) {
        let bytes = read_stream(stream)?;
        return Ok(add_document(
            inference,
            &Document::read(&bytes, Options { format, ..Options::default() }),
            0,
        ));
    }
    let mut lines = LineReader::new(stream)?;
    while let Some(line) = lines.next_line()? {
        if let Some(parse_error) =
            line.read().and_then(|read| add_document(inference, &read, line.number - 1))
        {
            return Ok(Some(parse_error));
        }
    }
    Ok(None)
}

/// Adds the samples of one document. An error does not show the source line, since no schema says
/// which values are secrets.
fn add_document(
    inference: &mut Inference,
    (document, errors): &(Document<'_>, Vec<ParseError>),
    lines_before: usize,
) -> Option<String> {
    if let Some(error) = errors.first() {
        let at = document.position(error.at.span.unwrap_or_default().start);
        let help = error.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
        return Some(format!("{}:{}: {}{help}", at.line + lines_before, at.column, error.message));
    }
    document.roots().for_each(|root| inference.add(root));
    None
}
