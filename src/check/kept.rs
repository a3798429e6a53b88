//! A list of findings that does not grow without bound.

use spec_document::FINDING_LIMIT;

use super::finding::Finding;

/// Past the limit for its severity, one more finding of each code is kept, and counts the others.
#[derive(Default)]
pub(crate) struct Kept {
    all: Vec<Finding>,
    /// The numbers of warnings and of errors.
    counts: [usize; 2],
    /// The positions of those that count others.
    counters: Vec<usize>,
}

impl Kept {
    /// One for what comes after as many errors as are kept.
    pub(crate) fn full() -> Self {
        Self { counts: [0, FINDING_LIMIT], ..Self::default() }
    }

    pub(crate) fn push(&mut self, finding: Finding) {
        let count = &mut self.counts[usize::from(finding.is_error())];
        *count += 1;
        if *count > FINDING_LIMIT {
            if let Some(&position) =
                self.counters.iter().find(|&&position| self.all[position].code == finding.code)
            {
                self.all[position].omitted += 1 + finding.omitted;
                return;
            }
            self.counters.push(self.all.len());
        }
        self.all.push(finding);
    }

    pub(crate) fn into_vec(self) -> Vec<Finding> {
        self.all
    }
}

impl FromIterator<Finding> for Kept {
    fn from_iter<I: IntoIterator<Item = Finding>>(findings: I) -> Self {
        let mut kept = Self::default();
        for finding in findings {
            kept.push(finding);
        }
        kept
    }
}
