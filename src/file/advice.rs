//! bfloo's [`Advisor`]. It refines schema errors with bfloo's own reasons, and with help for habits
//! from SQL, Prisma and Compose.

mod columns;
mod keys;
mod names;

use spec_document::Node;
use spec_document::words::letters;

use crate::check::fixes::{Basis, Change, Destination, Suggestion};
use crate::check::{Advisor, Finding};
use crate::embedded::EmbeddedSchema;
use crate::{Kind, code, engine};

/// The advisor for the files of one schema.
pub(super) struct Advice {
    schema: &'static EmbeddedSchema,
}

impl Advisor for Advice {
    fn synonyms(&self, key: &str) -> &'static [&'static str] {
        keys::synonyms(key)
    }

    /// Treats words as equal if they differ only in separators, as the two dialects' spellings of a
    /// key do.
    fn are_same_word(&self, one: &str, other: &str) -> bool {
        letters(one) == letters(other)
    }

    fn refine(&self, draft: Finding, node: Node<'_>) -> Finding {
        match self.schema.kind {
            Kind::Config => refine_config(draft, node),
            Kind::Tables | Kind::Stored | Kind::Working
                if self.schema.engine == Some(engine::NAME) =>
            {
                refine_tables(draft, node)
            }
            _ => draft,
        }
    }
}

impl Advice {
    pub(super) fn new(schema: &'static EmbeddedSchema) -> Self {
        Self { schema }
    }
}

fn refine_tables(mut draft: Finding, node: Node<'_>) -> Finding {
    let Some(context) = TableContext::of(node) else { return draft };
    if let Some(finding) = schema_rule_finding(&draft, &context) {
        return finding;
    }
    if let Some(fix) = draft.fix.as_mut().filter(|fix| moves_into_constraints(&context, fix)) {
        fix.basis = Basis::ColumnConstraint;
    }
    let hint = if node.is_key() {
        keys::help(&context).map(Hint::Help)
    } else {
        names::hint(&context)
            .or_else(|| columns::hint(&context))
            .or_else(|| columns::help(&context).map(Hint::Help))
    };
    match hint {
        Some(hint) => hint.add_to(draft, node),
        None => draft,
    }
}

/// Returns whether `fix` moves `nullable` or a bound from a column into its `constraints`, the only
/// place where it can be meant.
fn moves_into_constraints(context: &TableContext<'_>, fix: &Suggestion) -> bool {
    let Change::Move { to: Destination::Inside(inner), .. } = &fix.change else { return false };
    context.owner == Owner::Column && context.path.len() == 1 && inner == "constraints"
}

#[derive(Debug, PartialEq)]
pub(super) enum Hint {
    /// The value was probably meant to be this word.
    Word(String),
    Help(String),
    /// The value may have been meant to be this word, and the note says what else it may mean.
    Ambiguous {
        word: String,
        note: &'static str,
    },
}

impl Hint {
    pub(super) fn add_to(self, draft: Finding, node: Node<'_>) -> Finding {
        match self {
            Self::Help(help) => draft.help(help),
            Self::Ambiguous { word, note } => draft.suggest(node, &word, Basis::Guess).note(note),
            Self::Word(word) => {
                // The schema may have led to the same word, on a better basis.
                let change = Change::Replace { span: node.span(), value: word.as_str().into() };
                let same_fix = draft.fix.as_ref().filter(|fix| fix.change == change);
                let basis = same_fix.map_or(Basis::Guess, |fix| fix.basis);
                draft.suggest(node, &word, basis)
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Owner {
    Table,
    Column,
    Constraint,
}

pub(super) struct TableContext<'d> {
    pub node: Node<'d>,
    /// The nearest table, column or constraint around the node, and its map.
    pub owner: Owner,
    pub map: Node<'d>,
    /// The keys that lead from that map to the node, with `-` for an item of a list.
    pub path: Vec<&'d str>,
}

impl<'d> TableContext<'d> {
    pub(super) fn of(node: Node<'d>) -> Option<Self> {
        let mut path = Vec::new();
        let mut inner = node;
        loop {
            let map = inner.parent()?;
            path.insert(0, inner.value().key().map_or("-", Node::text));
            if let Some(owner) = owner(map) {
                return Some(Self { node, owner, map, path });
            }
            inner = map;
        }
    }

    /// Returns the `type` of the enclosing column or constraint, as written.
    pub(super) fn ty(&self) -> &'d str {
        self.map.get("type").map_or("", Node::text)
    }
}

fn owner(map: Node<'_>) -> Option<Owner> {
    let list = map.parent().filter(|list| list.is_list() && map.is_map())?;
    match list.key().map(Node::text) {
        Some("tables") => Some(Owner::Table),
        Some("columns") => Some(Owner::Column),
        Some("constraints") => Some(Owner::Constraint),
        _ => list.is_root().then_some(Owner::Table),
    }
}

/// Returns the finding for the rule that `draft` is about, if it is one of these.
pub(super) fn schema_rule_finding(draft: &Finding, context: &TableContext<'_>) -> Option<Finding> {
    let node = context.node;
    let is_forbidden = *draft.code == code::FORBIDDEN_VALUE;
    match (context.owner, &context.path[..]) {
        (Owner::Column, ["name"]) if is_forbidden => Some(system_column(node)),
        (Owner::Column, ["constraints", "nullable"]) if is_forbidden => {
            Some(null_default(context.map.get("default")?, node))
        }
        (Owner::Column, ["default"]) if *draft.code == code::WRONG_FORMAT => {
            let message = "the default holds a NUL character, which PostgreSQL cannot store";
            Some(Finding::new(&code::NUL_IN_DEFAULT, node, message))
        }
        (Owner::Constraint, _) if *draft.code == code::DUPLICATE_ITEM => {
            let message = format!("the column {} is in this key twice", node.quoted());
            let &(first, _) = draft.related.first()?;
            Some(
                Finding::new(&code::REPEATED_COLUMN, node, message)
                    .related(first, "first listed here"),
            )
        }
        _ => None,
    }
}

fn system_column(name: Node<'_>) -> Finding {
    let message =
        format!("{} is the name of a system column, which every table has", name.quoted());
    Finding::new(&code::SYSTEM_COLUMN, name, message).help("rename the column")
}

fn null_default(default: Node<'_>, not_null: Node<'_>) -> Finding {
    Finding::new(
        &code::NULL_DEFAULT,
        default,
        "the default is null, but the column is not nullable",
    )
    .related(not_null, "this forbids null")
    .help("remove `default`, or give it a value")
}

pub(super) fn refine_config(draft: Finding, node: Node<'_>) -> Finding {
    let key = node.value().key().map_or("", Node::text);
    if node.is_key() {
        return draft.maybe_help(config_key_help(key).map(str::to_owned));
    }
    // A map under `envs` can have the wrong type only because the environment's name is missing.
    if key == "envs" && node.is_map() && *draft.code == code::WRONG_TYPE {
        let message = "`envs` holds the keys of a connection with no environment name above them";
        return Finding::new(draft.code, node, message).help(
            "put a name such as `development:` below `envs:`, and indent the keys below that",
        );
    }
    let takes_no_text = [&code::WRONG_TYPE, &code::UNKNOWN_VALUE].contains(&draft.code);
    if takes_no_text && node.as_str().is_some() && node.redacted().contains("${") {
        return draft.help("a variable cannot stand here: bfloo expands variables only in free text, so write the value itself");
    }
    if key == "engine"
        && matches!(letters(node.text()).as_str(), "pg" | "postgres" | "psql" | "pgsql")
    {
        return draft.suggest(node, "PostgreSQL", Basis::Guess);
    }
    draft
}

fn config_key_help(key: &str) -> Option<&'static str> {
    match letters(key).as_str() {
        "url" | "uri" | "dsn" | "databaseurl" | "connectionstring" => Some(
            "give the parts of the URL as `host`, `port`, `db-name`, `user` and `password` of an environment",
        ),
        "ports" => Some("write one number under `port`: the one on which the server is reached"),
        "ssl" | "tls" => Some("write `ssl-mode`, with a mode such as `require` or `disable`"),
        _ => None,
    }
}
