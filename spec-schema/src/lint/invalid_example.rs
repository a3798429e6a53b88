//! A `default` or an entry of `examples` that its own schema refuses.

use crate::error::Problem;
use crate::graph::Id;
use crate::validator::Validator;

pub(super) fn check(validator: &Validator, id: Id, warnings: &mut Vec<Problem>) {
    let schema = &validator.graph()[id];
    let default = schema.data("default").map(|default| ("the default", default));
    let examples = schema.items("examples").into_iter().map(|example| ("the example", example));
    for (what, sample) in default.into_iter().chain(examples) {
        if validator.accepts(id, sample) {
            continue;
        }
        let parts = validator.graph().conjuncts(id);
        let keyword = parts
            .into_iter()
            .find_map(|part| validator.failed_keywords(part, sample).first().copied());
        let reason = keyword.map(|keyword| format!(": `{keyword}` refuses it")).unwrap_or_default();
        let message = format!("{what} does not match its own schema{reason}");
        warnings.push(schema.file.problem(sample, message).with_topic(what));
    }
}
