//! Types that hold each other.

/// Returns the strongly connected component of each node of a graph. An edge never leads to a
/// component with a higher number.
pub fn components(edges: &[Vec<usize>]) -> Vec<usize> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        for &to in targets {
            reversed[to].push(from);
        }
    }
    // This is Kosaraju's algorithm.
    let mut seen = vec![false; edges.len()];
    let order: Vec<usize> =
        (0..edges.len()).flat_map(|start| finished(&reversed, start, &mut seen)).collect();
    let (mut seen, mut numbers) = (vec![false; edges.len()], vec![0; edges.len()]);
    for (number, start) in order.into_iter().rev().enumerate() {
        for node in finished(edges, start, &mut seen) {
            numbers[node] = number;
        }
    }
    numbers
}

/// Returns the nodes that a depth-first search from `start` newly visits, in post-order.
fn finished(edges: &[Vec<usize>], start: usize, seen: &mut [bool]) -> Vec<usize> {
    let (mut left, mut path) = (Vec::new(), Vec::new());
    if !std::mem::replace(&mut seen[start], true) {
        path.push((start, edges[start].iter()));
    }
    while let Some((node, targets)) = path.last_mut() {
        if let Some(&next) = targets.find(|&&next| !seen[next]) {
            seen[next] = true;
            path.push((next, edges[next].iter()));
        } else {
            left.push(*node);
            path.pop();
        }
    }
    left
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_nodes_of_a_cycle_share_a_number() {
        let numbers = super::components(&[vec![1], vec![2], vec![1, 3], vec![]]);
        assert!(numbers[0] > numbers[1] && numbers[1] == numbers[2] && numbers[2] > numbers[3]);
    }
}
