//! Which branch of a `oneOf` or `anyOf` the user had in mind.

use std::cmp::Reverse;

use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Kind;

type Error = ValidationError<'static>;

pub(super) enum Verdict<'e> {
    /// The errors of the branch that comes closest.
    Closest(&'e [Error]),
    /// Each branch refuses the type or the value of the same node; one error of each.
    Unexpected(Vec<&'e Error>),
    /// Each branch lacks nothing but one key.
    OneOfKeys(Vec<String>),
}

pub(super) fn judge<'e>(whole: &ValidationError<'_>, branches: &'e [Vec<Error>]) -> Verdict<'e> {
    let base = depth(whole);
    // A branch for another type or value has nothing to say about this one.
    let refusal = |errors: &'e [Error]| {
        errors.iter().find(|error| {
            depth(error) == base && (is_fixed(error) || matches!(error.kind(), Kind::Type { .. }))
        })
    };
    let (refusing, candidates): (Vec<&[Error]>, Vec<_>) =
        branches.iter().map(Vec::as_slice).partition(|errors| refusal(errors).is_some());
    let Some(&first) = candidates.first() else {
        let errors: Vec<_> = refusing.into_iter().filter_map(refusal).collect();
        return if errors.is_empty() { Verdict::Closest(&[]) } else { Verdict::Unexpected(errors) };
    };

    let is_tag = |error: &&Error| depth(error) == base + 1 && is_fixed(error);
    if candidates.len() > 1 {
        let same_place = |tag: &Error| -> Option<Vec<&'e Error>> {
            candidates
                .iter()
                .map(|errors| {
                    errors
                        .iter()
                        .filter(is_tag)
                        .find(|error| error.instance_path() == tag.instance_path())
                })
                .collect()
        };
        if let Some(errors) = first.iter().filter(is_tag).find_map(same_place) {
            return Verdict::Unexpected(errors);
        }
        let only_key = |errors: &&[Error]| match errors {
            [error]
                if let Kind::Required { property } = error.kind()
                    && depth(error) == base =>
            {
                property.as_str().map(str::to_owned)
            }
            _ => None,
        };
        if let Some(mut keys) = candidates.iter().map(only_key).collect::<Option<Vec<_>>>() {
            keys.dedup();
            return Verdict::OneOfKeys(keys);
        }
    }

    // Errors deep inside show that the outside fitted, so they weigh less than those on it.
    let distance = |errors: &&[Error]| {
        let outside: usize = errors.iter().filter(|error| depth(error) == base).map(weight).sum();
        let has_other_tag =
            errors.iter().filter(is_tag).any(|error| matches!(error.kind(), Kind::Constant { .. }));
        (has_other_tag, outside, errors.len(), Reverse(errors.iter().map(depth).max()))
    };
    Verdict::Closest(candidates.into_iter().min_by_key(distance).unwrap_or(first))
}

fn depth(error: &ValidationError<'_>) -> usize {
    error.instance_path().as_str().matches('/').count()
}

fn is_fixed(error: &Error) -> bool {
    matches!(error.kind(), Kind::Constant { .. } | Kind::Enum { .. })
}

fn weight(error: &Error) -> usize {
    match error.kind() {
        Kind::AdditionalProperties { unexpected } | Kind::UnevaluatedProperties { unexpected } => {
            unexpected.len()
        }
        _ => 1,
    }
}
