//! Building the graph: a walk, repeated until it asks for no more files.

use std::sync::Arc;

use referencing::Draft;

use super::documents::Documents;
use super::loops;
use super::walk::{Walk, Wanted};
use super::whole::Graph;
use crate::error::{ErrorKind, Result};
use crate::sources::{Absent, File, Sources, uris};

#[derive(Clone, Copy)]
pub(crate) struct Options {
    /// The draft of a root that names none.
    pub draft: Draft,
    /// The failure of a reference that is neither mapped nor beside its file.
    pub lost_sibling: ErrorKind,
}

impl Graph {
    /// Loads the schemas at the URIs `roots`, each in a file of its own, and all that they refer to.
    pub(crate) fn load(
        sources: &mut Sources<'_>,
        roots: &[String],
        options: Options,
    ) -> Result<Self> {
        let mut documents = Documents::default();
        for root in roots {
            let (uri, _) = uris::split_fragment(root);
            documents.add(uri, uri, sources.require(uri)?, options.draft)?;
        }
        loop {
            let (graph, wanted) = Walk::run(&documents, &documents.registry()?, roots)?;
            if wanted.is_empty() {
                loops::refuse(&graph)?;
                return Ok(Self { remarks: sources.warnings(), ..graph });
            }
            fetch(sources, &mut documents, &wanted, options)?;
        }
    }
}

/// Loads what it can. An absence only counts when nothing else is left to load, because a file
/// still to come may declare the URI as an `$id`.
fn fetch(
    sources: &mut Sources<'_>,
    documents: &mut Documents,
    wanted: &[Wanted],
    options: Options,
) -> Result<()> {
    let before = documents.all.len();
    let mut first_absent = None;
    for want in wanted {
        let found = if documents.all.iter().any(|document| document.uri == want.uri) {
            let cause = format!("`{}` cannot be addressed", want.uri);
            Err(Absent { kind: ErrorKind::InvalidSchema, cause, remedy: None })
        } else {
            find(sources, want, options)?
        };
        match found {
            Ok((file, location)) => documents.add(&want.uri, location, file, want.draft)?,
            Err(absent) => _ = first_absent.get_or_insert((want, absent)),
        }
    }
    match first_absent {
        Some((Wanted { from, at, .. }, absent)) if documents.all.len() == before => {
            let reference = from.document.node(*at);
            Err(absent
                .fail(|cause| from.problem(reference, format!("unresolved reference: {cause}"))))
        }
        _ => Ok(()),
    }
}

/// The file at the wanted URI, or else the one beside the file that wants it, with its location.
fn find<'w>(
    sources: &mut Sources<'_>,
    want: &'w Wanted,
    options: Options,
) -> Result<Result<(Arc<File>, &'w str), Absent>> {
    let absent = match sources.get(&want.uri)? {
        Ok(file) => return Ok(Ok((file, &want.uri))),
        Err(absent) => absent,
    };
    let Some(beside) =
        want.beside.as_deref().filter(|&beside| beside != want.uri && beside.starts_with("file:"))
    else {
        return Ok(Err(absent));
    };
    Ok(sources.get(beside)?.map(|file| (file, beside)).map_err(|also| Absent {
        kind: if absent.remedy.is_some() { options.lost_sibling } else { absent.kind },
        cause: format!("{}; {}", also.cause, absent.cause),
        ..absent
    }))
}
