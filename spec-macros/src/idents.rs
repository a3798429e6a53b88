//! Rust identifiers from the names in the registry and in schemas.

use std::collections::HashMap;

use proc_macro2::Ident;
use quote::format_ident;
use spec_schema::__private::{Names, pascal_case, snake_case};

use crate::error;

/// The module that the macro itself adds, and the crates that its code names.
const TAKEN_MODULES: [&str; 4] = ["manifest", "serde", "serde_json", "std"];

fn is_identifier(name: &str) -> bool {
    // `syn` reads for every edition, so it lets this keyword of 2024 pass.
    name != "gen" && syn::parse_str::<Ident>(name).is_ok()
}

/// Returns the module names for the registry's `names`. They are public API, so a bad name is an
/// error and is not adjusted.
pub(crate) fn modules<'a>(
    what: &str,
    names: impl Iterator<Item = &'a str>,
) -> syn::Result<Vec<Ident>> {
    let mut owners = HashMap::new();
    let module = |name: &'a str| {
        let module = snake_case(&name.to_lowercase());
        let fault = if !name.is_ascii() || !is_identifier(&module) {
            format!(
                "the {what} `{name}` makes no Rust module name: it must be ASCII, start with a \
                 letter and be no keyword"
            )
        } else if TAKEN_MODULES.contains(&module.as_str()) {
            format!("the {what} `{name}` collides with the library's own `{module}`")
        } else if let Some(other) = owners.insert(module.clone(), name) {
            format!(
                "the {what}s `{other}` and `{name}` collide: both would be the module `{module}`"
            )
        } else {
            return Ok(format_ident!("{module}"));
        };
        Err(error(format!("_registry_.json: {fault}")))
    };
    names.map(module).collect()
}

/// Returns a field for each key, none of them `reserved`.
pub(crate) fn fields(keys: &[&str], reserved: &[&str]) -> Vec<Ident> {
    unique(keys, reserved, "_", |key| match snake_case(key) {
        name if is_identifier(&name) => name,
        name if name.starts_with(|c: char| c.is_ascii_alphabetic()) => name + "_",
        name => format!("field_{name}").trim_end_matches('_').to_owned(),
    })
}

/// Returns an enum's variant for each value.
pub(crate) fn variants(values: &[&str]) -> Vec<Ident> {
    unique(values, &["Self"], "", |value| pascal_case(value, "Value"))
}

/// Makes the names unique. In a collision, the name that needs no change wins and the others are
/// numbered in alphabetical order, so reordering a schema renames nothing.
fn unique(
    names: &[&str],
    reserved: &[&str],
    separator: &str,
    wish: impl Fn(&str) -> String,
) -> Vec<Ident> {
    let mut wishes: Vec<_> =
        names.iter().enumerate().map(|(index, &name)| (index, name, wish(name))).collect();
    wishes.sort_by_key(|(_, name, wish)| (name != wish, *name));
    let mut taken = Names::without(reserved);
    let mut idents: Vec<_> = wishes
        .iter()
        .map(|(index, _, wish)| {
            (
                *index,
                format_ident!(
                    "{}",
                    taken.claim(wish, if wish.ends_with('_') { "" } else { separator })
                ),
            )
        })
        .collect();
    idents.sort();
    idents.into_iter().map(|(_, ident)| ident).collect()
}
