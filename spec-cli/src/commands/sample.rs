//! The `sample` command.

use spec::{Kind, Schema};
use spec_document::edit::{self, AsGiven};
use spec_document::{Document, Format, Json, Options};
use spec_schema::{Resolver, Sampler};

use crate::args::{DataFormat, Sample};
use crate::console::{Console, Status};

const NOT_FOUND: Status = Status(4);

pub(crate) fn run(args: &Sample, console: &mut Console) -> Status {
    let Some(file) = &args.schema else {
        return of_kind(args, console);
    };
    let graph = args.maps.apply(Resolver::new(), Resolver::map).load(file);
    let printed = graph.and_then(|graph| Sampler::new(graph, args.seed)).and_then(|mut sampler| {
        print(
            args,
            std::iter::repeat_with(|| {
                sampler.sample().map(|value| Generated { value, yaml: None })
            }),
            console,
        )
    });
    printed.map_or_else(|error| super::compiler_failure(&error, console), |()| Status::SUCCESS)
}

struct Generated {
    value: Json,
    /// The sample as YAML, if its kind has a layout of its own.
    yaml: Option<String>,
}

fn of_kind(args: &Sample, console: &mut Console) -> Status {
    let [schema, tables] = match [args.kind.unwrap_or(Kind::Working), Kind::Tables]
        .map(|kind| Schema::select(kind, args.version.get()))
    {
        [Ok(schema), Ok(tables)] => [schema, tables],
        [Err(report), _] | [_, Err(report)] => return super::fail(report, Status::USAGE, console),
    };
    let samples = schema.samples_for(args.seed, tables.version()).map(|file| {
        // Writing the YAML also puts the keys in order.
        let yaml = schema.to_yaml(&file?);
        let value =
            Document::read(yaml.as_bytes(), Options::of(Format::Yaml)).0.root().map(Json::from);
        Ok(Generated { value: value.unwrap_or_default(), yaml: Some(yaml) })
    });
    print(args, samples, console)
        .map_or_else(|report| super::fail(report, NOT_FOUND, console), |()| Status::SUCCESS)
}

fn print<E>(
    args: &Sample,
    samples: impl Iterator<Item = Result<Generated, E>>,
    console: &mut Console,
) -> Result<(), E> {
    // The list is printed at the end, so that a failure does not leave half of it.
    let mut list = Vec::new();
    for (position, sample) in samples.take(args.count).enumerate() {
        let Generated { value, yaml } = sample?;
        match args.format {
            DataFormat::Yaml => {
                let yaml = yaml.or_else(|| {
                    value.to_document().root().map(|root| edit::to_yaml(root, &AsGiven))
                });
                console.print(format_args!(
                    "{}{}",
                    if position > 0 { "---\n" } else { "" },
                    yaml.unwrap_or_default()
                ));
            }
            DataFormat::Json if args.count == 1 => console.line(format_args!("{value:#}")),
            DataFormat::Json => list.push(value),
            DataFormat::Jsonl => console.line(value),
        }
        if console.is_closed() {
            break;
        }
    }
    if args.format == DataFormat::Json && args.count != 1 {
        console.line(format_args!("{:#}", Json::List(list)));
    }
    Ok(())
}
