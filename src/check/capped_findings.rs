//! A list of findings that does not grow without bound.

use spec_document::MAX_FINDINGS;

use super::finding::Finding;

/// A list of findings with a limit for each severity. Past it, one more finding of each code is
/// kept, which counts the omitted ones.
#[derive(Default)]
pub(crate) struct CappedFindings {
    all: Vec<Finding>,
    /// The numbers of warnings and of errors.
    counts: [usize; 2],
    /// The positions of the findings that count omitted ones.
    counters: Vec<usize>,
}

impl CappedFindings {
    pub(crate) fn push(&mut self, finding: Finding) {
        let count = &mut self.counts[usize::from(finding.is_error())];
        *count += 1;
        if *count > MAX_FINDINGS {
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

impl FromIterator<Finding> for CappedFindings {
    fn from_iter<I: IntoIterator<Item = Finding>>(findings: I) -> Self {
        let mut kept = Self::default();
        for finding in findings {
            kept.push(finding);
        }
        kept
    }
}
