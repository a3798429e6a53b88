//! Refusing a name on the command line.

/// Says that `name` is none of `known`, and which is meant or which `command` lists them.
pub(crate) fn unknown_name<'a>(
    what: &str,
    name: &str,
    known: impl Iterator<Item = &'a str>,
    command: &str,
) -> String {
    let scored = known.map(|known| (strsim::jaro(&name.to_lowercase(), known), known));
    let nearest = scored.filter(|&(score, _)| score > 0.8).max_by(|a, b| a.0.total_cmp(&b.0));
    let help = match nearest {
        Some((_, near)) => format!("did you mean `{near}`?"),
        None => format!("`bfloo-spec {command}` lists them"),
    };
    format!("unknown {what} `{}`; {help}", name.escape_debug())
}
