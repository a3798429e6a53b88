//! The `show` command.

use spec::{Kind, Schema};

use crate::args::{Show, unknown_name};
use crate::console::{Console, Status};
use crate::decoding;

pub(crate) fn run(args: &Show, console: &mut Console) -> Status {
    let Some(name) = args.name.as_deref() else {
        for schema in spec::schemas() {
            console.line(format_args!("{:8}  {}", schema.kind(), schema.path()));
        }
        return Status::SUCCESS;
    };
    let stem = name.trim_end_matches(".json");
    let is_named = |schema: &&Schema| {
        schema.kind().as_str() == stem || schema.path().trim_end_matches(".json") == stem
    };
    match spec::schemas().iter().filter(is_named).collect::<Vec<_>>()[..] {
        [schema] if args.for_decoding => {
            console.line(format_args!("{:#}", decoding::relaxed(schema)));
        }
        [schema] => console.print(schema.as_str()),
        [] if stem == "smap" => console.line(format_args!("{:#}", spec::smap())),
        [] => {
            let known = Kind::ALL
                .iter()
                .map(|kind| kind.as_str())
                .chain(spec::schemas().iter().map(Schema::path));
            console.error(unknown_name("schema", name, known, "show"));
            return Status::USAGE;
        }
        ref several => {
            let paths: Vec<_> = several.iter().map(|schema| schema.path()).collect();
            console.error(format_args!(
                "there are several `{name}` schemas; name one by its path: {}",
                paths.join(", ")
            ));
            return Status::USAGE;
        }
    }
    Status::SUCCESS
}
