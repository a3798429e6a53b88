//! What the schema says about the key or value under the cursor.

use serde_json::{Value, json};
use spec_build::Graph;

use super::workspace::File;
use super::{mending, schema};

pub(super) fn hover(file: &File, graph: &Graph, offset: usize) -> Option<Value> {
    let document = mending::read(&file.text.content, None);
    let word = mending::word_at(&document, offset)?;
    // An item of a list of names has no description but that of the list.
    let mut places = std::iter::successors(Some(word.value()), |node| {
        node.parent().filter(|parent| parent.is_list())
    });
    let mut text =
        places.find_map(|place| schema::description(graph, &schema::at(graph, place)))?.to_owned();
    if let Some(default) =
        schema::at(graph, word.value()).into_iter().find_map(|id| graph[id].data("default"))
    {
        text = format!("{text}\n\nDefault: {default}");
    }
    Some(
        json!({"contents": {"kind": "plaintext", "value": text}, "range": file.text.range(word.span())}),
    )
}
