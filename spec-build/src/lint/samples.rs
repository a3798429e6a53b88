//! A `default` or an entry of `examples` that its own schema refuses.

use crate::error::Problem;
use crate::graph::Id;
use crate::judge::Judge;

pub(super) fn check(judge: &Judge, id: Id, warnings: &mut Vec<Problem>) {
    let schema = &judge.graph()[id];
    let default = schema.data("default").map(|default| ("the default", default));
    let examples = schema.items("examples").into_iter().map(|example| ("the example", example));
    for (what, sample) in default.into_iter().chain(examples) {
        if judge.accepts(id, sample) {
            continue;
        }
        let parts = judge.graph().conjuncts(id);
        let keyword = parts.into_iter().find_map(|part| judge.unmet(part, sample).first().copied());
        let reason = keyword.map(|keyword| format!(": `{keyword}` refuses it")).unwrap_or_default();
        let message = format!("{what} does not match its own schema{reason}");
        warnings.push(schema.file.problem(sample, message).with_topic(what));
    }
}
