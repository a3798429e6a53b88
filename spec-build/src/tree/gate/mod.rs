//! Gates: a schema's verdict as Rust code, so that a valid file needs no validator to be compiled.
//!
//! Only the keywords that tables need are known. A schema with any other gets no gate, and whatever
//! a gate refuses goes to the validator. The code calls the helpers beside its `include!`.

mod pattern;

use std::collections::{BTreeSet, HashMap};

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use referencing::Draft;
use spec_document::{Content, Node};

use crate::graph::keywords::Role;
use crate::graph::{Graph, Id, Subschema};
use crate::resolver::Resolver;

/// The source of `gate`, a function from the path of one of `schemas` to its gate.
pub(super) fn source<'a>(schemas: impl Iterator<Item = (&'a str, &'a str)>) -> String {
    let mut writer = Writer::default();
    let mut arms = Vec::new();
    for (path, text) in schemas {
        let graph =
            Resolver::new().in_memory([("schema.json".into(), text.into())]).load("schema.json");
        // A schema without a gate must leave no unused functions behind.
        let mut extended = writer.clone();
        if let Some(root) = graph.ok().and_then(|graph| extended.function(&graph, graph.root())) {
            arms.push(quote!(#path => Some(#root),));
            writer = extended;
        }
    }
    let functions = writer.functions;
    quote! {
        pub(super) fn gate(path: &str) -> Option<fn(Node<'_>) -> bool> {
            match path { #(#arms)* _ => None }
        }
        #(#functions)*
    }
    .to_string()
}

/// Each method returns `None` for what it cannot express exactly.
#[derive(Clone, Default)]
struct Writer {
    functions: Vec<TokenStream>,
    /// The function that has each body, since inlining repeats most schemas.
    names: HashMap<String, Ident>,
}

impl Writer {
    /// The name of the function that says whether `id` accepts a node.
    fn function(&mut self, graph: &Graph, id: Id) -> Option<Ident> {
        let schema = &graph[id];
        if schema.draft == Draft::Draft4 {
            return None;
        }
        let mut tests: Vec<_> =
            schema.as_bool().map(|verdict| quote!(#verdict)).into_iter().collect();
        let checks = schema.keywords.iter().filter(|keyword| {
            keyword.applies && !matches!(keyword.role, Role::Address | Role::Annotation)
        });
        let mut has_members = false;
        for keyword in checks {
            match &*keyword.name {
                "properties" | "required" | "additionalProperties" => has_members = true,
                "then" | "else" => {}
                "allOf" | "not" | "if" | "items" => {
                    tests.push(self.applicator(graph, schema, &keyword.name)?);
                }
                "oneOf" => tests.push(self.tagged_union(graph, schema)?),
                "enum" => tests.push(one_of_values(&schema.items("enum"))?),
                name => tests.push(assertion(name, schema.at(keyword.value))?),
            }
        }
        if has_members {
            tests.push(self.members(graph, schema)?);
        }
        let body = quote!(true #(&& (#tests))*);
        let name = self.names.entry(body.to_string()).or_insert_with(|| {
            let name = format_ident!("accepts_{}", self.functions.len());
            self.functions.push(quote!(#[inline] fn #name(node: Node<'_>) -> bool { #body }));
            name
        });
        Some(name.clone())
    }

    /// Whether `value` meets all schemas under `keyword`.
    fn all_under(
        &mut self,
        graph: &Graph,
        schema: &Subschema,
        keyword: &str,
        value: &TokenStream,
    ) -> Option<TokenStream> {
        let functions: Vec<_> =
            schema.under(keyword).map(|id| self.function(graph, id)).collect::<Option<_>>()?;
        Some(quote!((true #(&& #functions(#value))*)))
    }

    fn applicator(
        &mut self,
        graph: &Graph,
        schema: &Subschema,
        keyword: &str,
    ) -> Option<TokenStream> {
        let node = quote!(node);
        let met = self.all_under(graph, schema, keyword, &node)?;
        match keyword {
            "not" => Some(quote!(!#met)),
            "if" => {
                let then = self.all_under(graph, schema, "then", &node)?;
                let otherwise = self.all_under(graph, schema, "else", &node)?;
                Some(quote!(if #met { #then } else { #otherwise }))
            }
            "items" if schema.data("items")?.is_list() => None,
            "items" => Some(quote!(node.items().all(|node| #met))),
            _ => Some(met),
        }
    }

    /// A `oneOf` of objects that each require a tag of their own, so that only one can apply.
    fn tagged_union(&mut self, graph: &Graph, schema: &Subschema) -> Option<TokenStream> {
        let branches: Vec<_> = schema.under("oneOf").collect();
        let tag = graph.tags(&branches).into_iter().next()?;
        let mut seen = BTreeSet::new();
        let mut arms = Vec::new();
        for (&branch, value) in branches.iter().zip(tag.single_values()?) {
            let word = value.as_str()?;
            let is_object = graph[branch].data("type")?.text() == "object";
            if !is_object
                || !graph[branch].required().any(|key| key == tag.key)
                || !seen.insert(word)
            {
                return None;
            }
            let (word, function) = (bytes(word), self.function(graph, branch)?);
            arms.push(quote!(Some(#word) => #function(node),));
        }
        let key = tag.key;
        Some(quote!(match node.get(#key).map(Node::bytes) { #(#arms)* _ => false }))
    }

    /// `properties`, `required` and `additionalProperties`, in one pass over a map.
    fn members(&mut self, graph: &Graph, schema: &Subschema) -> Option<TokenStream> {
        let others = self.all_under(graph, schema, "additionalProperties", &quote!(value))?;
        let mut undeclared: BTreeSet<_> = schema.required().collect();
        let required = undeclared.len();
        let mut arms = Vec::new();
        for (key, id) in schema.named("properties") {
            let count = undeclared.remove(key).then(|| quote!(present += 1;));
            let (key, function) = (bytes(key), self.function(graph, id)?);
            arms.push(quote!(#key => { #count #function(value) }));
        }
        for key in undeclared.into_iter().map(bytes) {
            arms.push(quote!(#key => { present += 1; #others }));
        }
        Some(quote! {
            !node.is_map() || {
                let mut present = 0;
                let all_met = node.members().all(|(key, value)| match key.bytes() { #(#arms)* _ => #others });
                all_met && present == #required
            }
        })
    }
}

fn assertion(keyword: &str, value: Node<'_>) -> Option<TokenStream> {
    let size = || usize::try_from(value.as_whole()?).ok();
    Some(match keyword {
        "type" if value.is_list() => {
            let tests: Vec<_> =
                value.items().map(|name| of_type(name.text())).collect::<Option<_>>()?;
            quote!(false #(|| #tests)*)
        }
        "type" => of_type(value.text())?,
        "const" => one_of_values(&[value])?,
        "minimum" | "maximum" => {
            // Against such a limit, rounding a number to a float never changes the answer.
            let limit = value.as_whole().filter(|limit| limit.unsigned_abs() < 1 << 53)?;
            let fits = if keyword == "minimum" { quote!(>=) } else { quote!(<=) };
            quote!(node.as_number().is_none_or(|number| number.as_f64() #fits #limit as f64))
        }
        "minLength" => size().map(|least| quote!(is_long_enough(node, #least)))?,
        "maxLength" => size().map(|most| quote!(is_short_enough(node, #most)))?,
        "minItems" => {
            size().map(|least| quote!(!node.is_list() || node.items().count() >= #least))?
        }
        "maxItems" => size().map(|most| quote!(node.items().count() <= #most))?,
        "uniqueItems" if value.as_bool()? => quote!(node.has_unique_items()),
        "pattern" => pattern::test(value.text())?,
        _ => return None,
    })
}

fn of_type(name: &str) -> Option<TokenStream> {
    Some(match name {
        "null" => quote!(node.is_null()),
        "boolean" => quote!(node.as_bool().is_some()),
        "integer" => quote!(node.as_number().is_some_and(|number| number.as_f64().fract() == 0.0)),
        "number" => quote!(node.as_number().is_some()),
        "string" => quote!(node.as_str().is_some()),
        "array" => quote!(node.is_list()),
        "object" => quote!(node.is_map()),
        _ => return None,
    })
}

fn one_of_values(values: &[Node<'_>]) -> Option<TokenStream> {
    let pattern = |value: &Node<'_>| match value.content() {
        Content::Null => Some(quote!(Content::Null)),
        Content::Bool(flag) => Some(quote!(Content::Bool(#flag))),
        Content::String(text) => Some(quote!(Content::String(#text))),
        _ => None,
    };
    let patterns: Vec<_> = values.iter().map(pattern).collect::<Option<_>>()?;
    Some(quote!(match node.content() { #(#patterns => true,)* _ => false }))
}

fn bytes(text: &str) -> Literal {
    Literal::byte_string(text.as_bytes())
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_schema_that_can_be_expressed_exactly_gets_a_gate() {
        let tagged = |word| {
            format!(
                r#"{{"type": "object", "required": ["a"], "properties": {{"a": {{"const": "{word}"}}}}}}"#
            )
        };
        let union =
            |first, second| format!(r#"{{"oneOf": [{}, {}]}}"#, tagged(first), tagged(second));
        for (schema, has_gate) in [
            (r#"{"type": "string", "maxLength": 3}"#, true),
            (&union("x", "y"), true),
            (&union("x", "x"), false),
            (r#"{"oneOf": [{"type": "string"}, {"maxLength": 3}]}"#, false),
            (r#"{"not": {"format": "date"}}"#, false),
            (r#"{"maximum": 9007199254740992}"#, false),
            (r##"{"items": {"$ref": "#"}}"##, false),
        ] {
            let source = super::source([("a.json", schema)].into_iter());
            assert_eq!(source.contains("\"a.json\""), has_gate, "{schema}");
            assert_eq!(source.contains("fn accepts"), has_gate, "{schema}");
        }
    }
}
