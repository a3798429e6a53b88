//! `resolve`

use spec_build::Resolver;

use crate::args::Resolve;
use crate::console::{Console, Status};

pub(crate) fn run(args: &Resolve, console: &mut Console) -> Status {
    let resolver = args.maps.apply(Resolver::new(), Resolver::map).bundle(args.bundle);
    match resolver.resolve(&args.file) {
        Ok(schema) => {
            for warning in schema.warnings() {
                console.warning(warning);
            }
            console.print(schema.as_str());
            Status::SUCCESS
        }
        Err(error) => super::compiler_failure(&error, console),
    }
}
