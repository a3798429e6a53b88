//! The `show` command.

use spec::{Kind, Schema};

use crate::args::{Show, unknown_name};
use crate::console::{Console, Status};
use crate::decoding;

pub(crate) fn run(args: &Show, console: &mut Console) -> Status {
    let version = args.version.get();
    let of_kinds: Result<Vec<_>, _> =
        Kind::ALL.iter().map(|&kind| Schema::select(kind, version)).collect();
    let of_kinds = match of_kinds {
        Ok(schemas) => schemas,
        Err(report) => return super::fail(report, Status::USAGE, console),
    };
    let is_of_version = |schema: &Schema| {
        version.is_none() || of_kinds.iter().any(|own| own.path() == schema.path())
    };
    let Some(name) = args.name.as_deref() else {
        for schema in spec::schemas().iter().filter(|schema| is_of_version(schema)) {
            console.line(format_args!("{:8}  {}", schema.kind(), schema.path()));
        }
        return Status::SUCCESS;
    };
    let stem = name.trim_end_matches(".json");
    let by_kind = of_kinds.iter().find(|schema| schema.kind().as_str() == stem);
    match by_kind.or_else(|| spec::schema_by_path(&format!("{stem}.json"))) {
        Some(schema) if !is_of_version(schema) => {
            let version = version.unwrap_or_default();
            console.error(format_args!(
                "`{}` is not a schema of `--engine-version {version}`",
                schema.path()
            ));
            return Status::USAGE;
        }
        Some(schema) if args.for_decoding => {
            console.line(format_args!("{:#}", decoding::relaxed(schema)));
        }
        Some(schema) => console.print(schema.as_str()),
        None if stem == "smap" => console.line(format_args!("{:#}", spec::smap())),
        None => {
            let known = Kind::ALL
                .iter()
                .map(|kind| kind.as_str())
                .chain(spec::schemas().iter().map(Schema::path));
            console.error(unknown_name("schema", name, known, "show"));
            return Status::USAGE;
        }
    }
    Status::SUCCESS
}
