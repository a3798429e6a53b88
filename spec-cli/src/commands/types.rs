//! The `types` command.

use spec_schema::{Error, Resolver};

use crate::args::{Language, Types};
use crate::console::{Console, Status};

pub(crate) fn run(args: &Types, console: &mut Console) -> Status {
    if args.inline && matches!(args.lang, Language::Markdown) {
        console.error("`--inline` is for TypeScript: a table in Markdown cannot hold another");
        return Status::USAGE;
    }
    match text(args, console) {
        Ok(text) => {
            console.print(text);
            Status::SUCCESS
        }
        Err(error) => super::compiler_failure(&error, console),
    }
}

fn text(args: &Types, console: &mut Console) -> Result<String, Error> {
    let resolver = args.maps.apply(Resolver::new(), Resolver::map);
    let types = resolver.types(&args.file, args.name.as_deref())?;
    for warning in types.warnings() {
        console.warning(warning);
    }
    match args.lang {
        Language::Typescript if args.inline => types.typescript_inline(),
        Language::Typescript => Ok(types.typescript()),
        Language::Markdown => Ok(types.markdown()),
    }
}
