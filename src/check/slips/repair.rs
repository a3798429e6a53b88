//! The small changes that undo a slip.

use super::lines::{after, ancestors, awaits_value, before, depth, entry, has_dash, indent};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Repair {
    /// Gives the line a dash at this indentation.
    AddDash(usize),
    /// Takes its dash away, and gives it this indentation.
    RemoveDash(usize),
    /// Gives it this indentation, and moves other lines as far.
    Shift(usize, Extent),
}

/// Which lines move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Extent {
    Line,
    /// The line, and what it holds.
    Block,
    /// The block, and the blocks beside it that follow.
    Run,
    /// The line, and this many more. A block that has slipped left swallows what follows it.
    Lines(usize),
}

impl Repair {
    /// What may be wrong with the line at `index`, the smallest change first.
    pub(super) fn all(lines: &[String], index: usize) -> Vec<Self> {
        let own = indent(&lines[index]);
        let mut repairs: Vec<Self> = if has_dash(&lines[index]) {
            vec![Self::RemoveDash(own + 2), Self::RemoveDash(own)]
        } else {
            (own.saturating_sub(2)..=own).map(Self::AddDash).collect()
        };
        let mut extents = vec![Extent::Line, Extent::Block, Extent::Run];
        extents.dedup_by_key(|extent| extent.end(lines, index));
        let targets = targets(lines, index);
        for extent in extents {
            repairs.extend(targets.iter().map(|&target| Self::Shift(target, extent)));
        }
        repairs
    }

    /// The shifts to the right that end inside what now is the line's block.
    pub(super) fn partial(lines: &[String], index: usize) -> Vec<Self> {
        let own = indent(&lines[index]);
        let end = Extent::Block.end(lines, index);
        let mut repairs = Vec::new();
        for target in targets(lines, index).into_iter().filter(|&target| target > own) {
            let stays = after(lines, index)
                .skip(1)
                .take_while(|&at| at <= end)
                .filter(|&at| indent(&lines[at]) <= target);
            repairs.extend(stays.map(|at| Self::Shift(target, Extent::Lines(at - index - 1))));
        }
        repairs
    }

    /// Returns the index of the last line that it changes.
    pub(super) fn apply(self, lines: &mut [String], index: usize) -> usize {
        let own = indent(&lines[index]);
        match self {
            Self::AddDash(at) => lines[index] = format!("{:at$}- {}", "", entry(&lines[index])),
            Self::RemoveDash(at) => lines[index] = format!("{:at$}{}", "", entry(&lines[index])),
            Self::Shift(target, extent) => {
                let last = extent.end(lines, index);
                for line in lines[index..=last].iter_mut().filter(|line| !line.trim().is_empty()) {
                    let width = (indent(line) + target).saturating_sub(own);
                    *line = format!("{:width$}{}", "", line.trim_start_matches(' '));
                }
                return last;
            }
        }
        index
    }
}

impl Extent {
    /// The index of its last line.
    fn end(self, lines: &[String], index: usize) -> usize {
        let own = depth(&lines[index]);
        let belongs = |&at: &usize| match self {
            Self::Line => false,
            Self::Lines(more) => at <= index + more,
            Self::Block => depth(&lines[at]) > own,
            Self::Run => depth(&lines[at]) >= own,
        };
        after(lines, index).take_while(belongs).last().unwrap_or(index)
    }
}

/// The other indentations at which the line at `index` would continue something above it, the
/// nearest first.
fn targets(lines: &[String], index: usize) -> Vec<usize> {
    let Some(above) = before(lines, index).next() else { return vec![0] };
    let entry_start = |at: usize| lines[at].len() - entry(&lines[at]).len();
    let open = ancestors(lines, above).into_iter().chain([above]);
    let mut found: Vec<usize> = open.flat_map(|at| [indent(&lines[at]), entry_start(at)]).collect();
    if awaits_value(&lines[above]) {
        let below = after(lines, index).next().map(|at| indent(&lines[at]));
        // The first entry of a block lines up with the second, or its dash does.
        found.extend(below.into_iter().flat_map(|below| [below, below.saturating_sub(2)]));
        found.push(entry_start(above) + 2);
    }
    let own = indent(&lines[index]);
    // No slip goes further, and each repair writes that many spaces.
    found.retain(|&target| (1..64).contains(&target.abs_diff(own)));
    found.sort_by_key(|&target| (target.abs_diff(own), target));
    found.dedup();
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn repaired(text: &str, index: usize, repair: Repair) -> String {
        let mut lines: Vec<_> = text.lines().map(String::from).collect();
        assert!(Repair::all(&lines, index).contains(&repair), "{repair:?}");
        repair.apply(&mut lines, index);
        lines.join("\n")
    }

    #[test]
    fn each_kind_of_slip_has_its_repair() {
        assert_eq!(repaired("- a: 1\n  a: 2", 1, Repair::AddDash(0)), "- a: 1\n- a: 2");
        assert_eq!(repaired("- a: 1\n- b: 2", 1, Repair::RemoveDash(2)), "- a: 1\n  b: 2");
        let text = "a:\nb:\n  c: 1\nd: 2";
        assert_eq!(repaired(text, 1, Repair::Shift(2, Extent::Line)), "a:\n  b:\n  c: 1\nd: 2");
        assert_eq!(repaired(text, 1, Repair::Shift(2, Extent::Block)), "a:\n  b:\n    c: 1\nd: 2");
        assert_eq!(repaired(text, 1, Repair::Shift(2, Extent::Run)), "a:\n  b:\n    c: 1\n  d: 2");
    }
}
