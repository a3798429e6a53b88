//! Building the graph: a walk, repeated until it asks for no more files.

use referencing::Draft;

use super::documents::Documents;
use super::walk::{Walk, Wanted};
use super::{Graph, loops};
use crate::error::{ErrorKind, Result};
use crate::sources::Sources;

#[derive(Clone, Copy)]
pub(crate) struct Options {
    /// The draft of a root that names none.
    pub draft: Draft,
    /// Whether a relative reference that an `$id` turns into an unmapped URL is looked for
    /// beside its file.
    pub look_beside: bool,
}

impl Graph {
    /// Loads the files at the URIs `roots`, and all that they refer to.
    pub(crate) fn load(
        sources: &mut Sources<'_>,
        roots: &[String],
        options: Options,
    ) -> Result<Self> {
        let mut documents = Documents::default();
        for uri in roots {
            documents.add(uri, uri, sources.require(uri)?, options.draft)?;
        }
        loop {
            let (graph, wanted) = Walk::run(&documents, &documents.registry()?, roots)?;
            if wanted.is_empty() {
                loops::refuse(&graph)?;
                return Ok(graph);
            }
            fetch(sources, &mut documents, wanted, options)?;
        }
    }
}

/// Loads what it can. An absence only counts when nothing else is left to load, because a file
/// still to come may declare the URI as an `$id`.
fn fetch(
    sources: &mut Sources<'_>,
    documents: &mut Documents,
    wanted: Vec<Wanted>,
    options: Options,
) -> Result<()> {
    let before = documents.all.len();
    let mut failure = None;
    for want in wanted {
        let unresolved = |cause: String, kind| {
            want.from.problem(want.at, format!("unresolved reference: {cause}")).fail(kind)
        };
        if documents.all.iter().any(|document| document.uri == want.uri) {
            failure.get_or_insert(unresolved(
                format!("`{}` cannot be addressed", want.uri),
                ErrorKind::InvalidSchema,
            ));
            continue;
        }
        let mut found = sources.get(&want.uri)?;
        let mut location = &want.uri;
        if let Some(beside) = want.beside.as_ref().filter(|_| options.look_beside && found.is_err())
        {
            (found, location) = (sources.get(beside)?, beside);
        }
        match found {
            Ok(file) => documents.add(&want.uri, location, file, want.draft)?,
            Err(absent) => _ = failure.get_or_insert(unresolved(absent.cause, absent.kind)),
        }
    }
    failure.filter(|_| documents.all.len() == before).map_or(Ok(()), Err)
}
