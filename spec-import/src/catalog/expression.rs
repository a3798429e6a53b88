//! [`Expression`]: as much of an expression as a default, a bound or a condition can be.

use squawk_parser::SyntaxKind::{
    AND_KW, ARG_LIST, ARRAY_EXPR, BIN_EXPR, CALL_EXPR, CAST_EXPR, COLLATE, COLON_COLON,
    CURRENT_DATE_KW, CURRENT_TIMESTAMP_KW, EQ, FALSE_KW, FIELD_EXPR, GTEQ, INT_NUMBER, IS_KW,
    IS_NOT, ISNULL_KW, L_ANGLE, L_BRACK, LITERAL, LTEQ, MINUS, NAME_REF, NEQ, NEQB, NOT_KW,
    NOTNULL_KW, NULL_KW, NUMERIC_NUMBER, PAREN_EXPR, PLUS, POSTFIX_EXPR, PREFIX_EXPR, R_ANGLE,
    TRUE_KW,
};
use squawk_parser::is_reserved_keyword;

use super::data_type::is_type;
use super::{Catalog, DataType, Relation};
use crate::syntax::{Name, Node, split_name};

/// A deeper expression is none that a snapshot holds.
const MAX_DEPTH: usize = 32;

#[derive(Clone)]
pub(crate) enum Expression {
    Null,
    Boolean(bool),
    /// The text of an unsigned number.
    Number(Name),
    String(String),
    Array(Vec<Self>),
    Cast(Box<Self>, DataType),
    Negation(Box<Self>),
    Column(Name),
    /// A function that a file has as a default, by its name there.
    Function(&'static str),
    /// The next value of the sequence at this position.
    NextValue(usize),
    /// The number of characters in a text, and whether the function is spelt `char_length`.
    Length(Box<Self>, bool),
    Compare(Box<Self>, Comparison, Box<Self>),
    Not(Box<Self>),
    And(Vec<Self>),
    Other,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Is,
    IsNot,
}

impl Comparison {
    /// Returns the comparison that says the same with its operands swapped.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            Self::Equal | Self::NotEqual | Self::Is | Self::IsNot => self,
        }
    }
}

impl Catalog {
    pub(super) fn expression(&self, node: Node<'_>) -> Expression {
        self.lower(node, MAX_DEPTH).unwrap_or(Expression::Other)
    }

    fn lower(&self, node: Node<'_>, depth: usize) -> Option<Expression> {
        let depth = depth.checked_sub(1)?;
        let boxed = |inner| self.lower(inner, depth).map(Box::new);
        let (first, operator) = (node.children().next()?, node.children().nth(1));
        Some(match node.kind() {
            LITERAL => match first.kind() {
                NULL_KW => Expression::Null,
                TRUE_KW | FALSE_KW => Expression::Boolean(first.kind() == TRUE_KW),
                INT_NUMBER | NUMERIC_NUMBER => Expression::Number(first.text().into()),
                _ => Expression::String(node.string()?),
            },
            NAME_REF => match first.kind() {
                CURRENT_DATE_KW => Expression::Function("current_date"),
                CURRENT_TIMESTAMP_KW => Expression::Function("current_timestamp"),
                kind if is_reserved_keyword(kind) => return None,
                _ => Expression::Column(node.name()),
            },
            PAREN_EXPR => self.lower(only(node.nodes())?, depth)?,
            ARRAY_EXPR if node.has(L_BRACK) => Expression::Array(
                node.nodes().map(|item| self.lower(item, depth)).collect::<Option<_>>()?,
            ),
            CAST_EXPR => {
                let ty = self.data_type(node.nodes().find(|own| is_type(*own))?).ok()??;
                let operand =
                    only(node.nodes().filter(|own| !is_type(*own) && own.kind() != COLON_COLON))?;
                Expression::Cast(boxed(operand)?, ty)
            }
            PREFIX_EXPR => match first.kind() {
                MINUS => Expression::Negation(boxed(operator?)?),
                PLUS => Expression::Negation(Box::new(Expression::Negation(boxed(operator?)?))),
                NOT_KW => Expression::Not(boxed(operator?)?),
                _ => return None,
            },
            POSTFIX_EXPR => match operator?.kind() {
                ISNULL_KW => {
                    Expression::Compare(boxed(first)?, Comparison::Is, Box::new(Expression::Null))
                }
                NOTNULL_KW => Expression::Compare(
                    boxed(first)?,
                    Comparison::IsNot,
                    Box::new(Expression::Null),
                ),
                _ => return None,
            },
            BIN_EXPR if operator?.kind() == AND_KW => self.conjunction(node, depth)?,
            BIN_EXPR => {
                let comparison = match operator?.kind() {
                    EQ => Comparison::Equal,
                    NEQ | NEQB => Comparison::NotEqual,
                    L_ANGLE => Comparison::Less,
                    LTEQ => Comparison::AtMost,
                    R_ANGLE => Comparison::Greater,
                    GTEQ => Comparison::AtLeast,
                    IS_KW => Comparison::Is,
                    IS_NOT => Comparison::IsNot,
                    _ => return None,
                };
                Expression::Compare(
                    boxed(first)?,
                    comparison,
                    boxed(only(node.children().skip(2))?)?,
                )
            }
            CALL_EXPR => self.call(
                first,
                only(node.children().skip(1)).filter(|own| own.kind() == ARG_LIST)?,
                depth,
            )?,
            _ => return None,
        })
    }

    /// Lowers a chain of `AND`, whose tree is as deep as the chain is long.
    fn conjunction(&self, mut node: Node<'_>, depth: usize) -> Option<Expression> {
        let mut operands = Vec::new();
        while node.kind() == BIN_EXPR && node.has(AND_KW) {
            operands.push(self.lower(node.nodes().last()?, depth)?);
            node = node.nodes().next()?;
        }
        operands.push(self.lower(node, depth)?);
        operands.reverse();
        Some(Expression::And(operands))
    }

    fn call(&self, function: Node<'_>, arguments: Node<'_>, depth: usize) -> Option<Expression> {
        let has_none = arguments.children().count() == 2;
        let argument = || {
            only(only(arguments.nodes())?.children()).filter(|_| arguments.children().count() == 3)
        };
        Some(match &*built_in_name(function)? {
            "now" if has_none => Expression::Function("current_timestamp"),
            "gen_random_uuid" if has_none => Expression::Function("random_uuid"),
            name @ ("char_length" | "character_length" | "length") => {
                Expression::Length(Box::new(self.lower(argument()?, depth)?), name == "char_length")
            }
            "nextval" => {
                let argument = argument()?;
                let is_regclass = argument.kind() == CAST_EXPR
                    && argument
                        .nodes()
                        .last()
                        .and_then(built_in_name)
                        .is_some_and(|ty| ty == "regclass");
                let literal = if is_regclass { argument.nodes().next()? } else { argument };
                let name = Some(literal).filter(|own| own.kind() == LITERAL)?.string()?;
                let Relation::Sequence(position) = self.find_relation(&split_name(&name))? else {
                    return None;
                };
                Expression::NextValue(position)
            }
            _ => return None,
        })
    }
}

/// Returns the item of an iterator that has just one.
fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

/// Returns the name that `node` has in PostgreSQL's own catalogue, unless it names another schema.
pub(super) fn built_in_name(node: Node<'_>) -> Option<Name> {
    let mut path = node.path();
    path.pop().filter(|_| path.iter().all(|schema| schema == "pg_catalog"))
}

/// Returns each name in an expression that may be a column's, which that of a function is not.
pub(super) fn column_references(node: Node<'_>) -> Vec<Name> {
    let (mut names, mut function_end) = (Vec::new(), 0);
    for own in node.descendants() {
        match (own.kind(), own.nodes().next()) {
            (CALL_EXPR, Some(function)) if own.has(ARG_LIST) => function_end = function.span().end,
            (NAME_REF, _) if own.span().start >= function_end => names.push(own.name()),
            _ => {}
        }
    }
    names
}

/// Returns what PostgreSQL calls the column of an index that has this expression.
pub(super) fn index_column_name(mut node: Node<'_>) -> Name {
    loop {
        let inner = node.nodes().find(|own| !is_type(*own));
        match (node.kind(), inner) {
            (NAME_REF | FIELD_EXPR, _) => return node.path().pop().unwrap_or_default(),
            (CALL_EXPR, Some(function)) if !node.has(ARG_LIST) => return function.name(),
            (PAREN_EXPR | CAST_EXPR | COLLATE | CALL_EXPR, Some(inner)) => node = inner,
            _ => return "expr".into(),
        }
    }
}
