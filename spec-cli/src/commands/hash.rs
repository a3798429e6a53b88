//! `hash`

use crate::args::Hash;
use crate::console::{Console, Status};

pub(crate) fn run(args: &Hash, console: &mut Console) -> Status {
    let input = super::read(&args.file).map_err(|report| (report, Status::USAGE));
    match input
        .and_then(|input| input.content_hash(args.kind).map_err(|report| (report, Status::INVALID)))
    {
        Ok(hash) => {
            console.line(hash);
            Status::SUCCESS
        }
        Err((report, status)) => {
            console.complain(super::with_flags(report).colored());
            status
        }
    }
}
