//! What is wrong with a tree as written, though it can still be checked.

use std::collections::HashMap;

use crate::document::Document;
use crate::limits::FINDING_LIMIT;
use crate::node::Node;
use crate::remark::{Cause, Remark};
use crate::repeats::repeats;
use crate::span::{NodeId, Spot};
use crate::tree::Flaw;
use crate::words::quote;

/// For each key that repeats one of its map, the first.
pub(super) type Repeated = HashMap<NodeId, NodeId>;

pub(super) fn inspect(document: &Document<'_>) -> (Vec<Remark>, Repeated) {
    let mut remarks = Remarks::default();
    for (id, flaw) in &document.tree.flaws {
        let cause = if *flaw == Flaw::NotFinite { Cause::NotFinite } else { Cause::Tag };
        remarks.add(cause, || explain(document, *id, flaw));
    }
    let mut repeated = Repeated::new();
    for &id in &document.tree.suspects {
        let map = document.node(id);
        let keys: Vec<_> = map.members().map(|(key, _)| key).collect();
        let pairs: Vec<_> = repeats(&keys, Node::text).collect();
        repeated.extend(pairs.iter().map(|(first, again)| (again.id(), first.id())));
        if lacks_dash(map, &pairs) {
            remarks.add(Cause::RepeatedKey, || {
                twice(pairs[0]).help("to start a new list item, put `- ` before this key")
            });
        } else {
            for pair in pairs {
                remarks.add(Cause::RepeatedKey, || twice(pair).help("remove one of the two"));
            }
        }
    }
    (remarks.kept, repeated)
}

#[derive(Default)]
struct Remarks {
    kept: Vec<Remark>,
    /// Past the limit, the position of the one remark of each cause that counts the others.
    counters: Vec<(Cause, usize)>,
}

impl Remarks {
    fn add(&mut self, cause: Cause, make: impl FnOnce() -> Remark) {
        if let Some(&(_, position)) = self.counters.iter().find(|(own, _)| *own == cause) {
            self.kept[position].omitted += 1;
            return;
        }
        if self.kept.len() >= FINDING_LIMIT {
            self.counters.push((cause, self.kept.len()));
        }
        self.kept.push(make());
    }
}

/// The keys of two items of a YAML list run together when the second lacks its dash.
fn lacks_dash(map: Node<'_>, repeats: &[(Node<'_>, Node<'_>)]) -> bool {
    let is_item = map.key().is_none() && !map.is_root() && !map.source().starts_with('{');
    is_item && repeats.len() > 1 && repeats[0].0.id() == map.id() + 1
}

fn twice((first, again): (Node<'_>, Node<'_>)) -> Remark {
    Remark::new(Cause::RepeatedKey, again, format!("the key {} is given twice", again.quoted()))
        .related(first, "first given here")
}

fn explain(document: &Document<'_>, id: NodeId, flaw: &Flaw) -> Remark {
    match *flaw {
        Flaw::NotFinite => {
            Remark::new(Cause::NotFinite, document.node(id), "a number must be finite")
                .help("put quotes around it if it is meant as text")
        }
        Flaw::UnknownTag(span) | Flaw::WrongTag(span) => {
            let tag = quote(&document.secrets().mask(document.text().unwrap_or_default(), span));
            let message = match flaw {
                Flaw::UnknownTag(_) => format!("unknown tag {tag}"),
                _ => format!("the value does not fit its tag {tag}"),
            };
            Remark::new(Cause::Tag, Spot { node: Some(id), span: Some(span) }, message)
                .help("remove the tag, or put quotes around a value that starts with `!`")
        }
    }
}
