//! What a maximum matching proves. It is taken in the graph's double cover, which has a left and a
//! right copy of each vertex, and joins the left end of each edge to the right one.

use super::lists::Lists;

const NONE: u32 = u32::MAX;

struct Matching {
    size: usize,
    /// For each left copy, whether an alternating path leads to it from an unmatched one.
    reached: Vec<bool>,
}

impl Matching {
    /// Hopcroft and Karp's method, for the left copies of some vertices.
    fn new(graph: &Lists, left: &[u32]) -> Self {
        // For each right copy, the left one that it is matched to.
        let mut partner = vec![NONE; graph.len()];
        let mut free = left.to_vec();
        loop {
            let depths = alternating_depths(graph, &free, &partner);
            let before = free.len();
            let mut tried = vec![0; graph.len()];
            free.retain(|&root| !augment(graph, root, &depths, &mut tried, &mut partner));
            if free.len() == before {
                return Self {
                    size: left.len() - before,
                    reached: depths.iter().map(|&depth| depth != NONE).collect(),
                };
            }
        }
    }
}

/// For each left copy, the matched edges on a shortest alternating path to it from a `free` one.
fn alternating_depths(graph: &Lists, free: &[u32], partner: &[u32]) -> Vec<u32> {
    let mut depths = vec![NONE; graph.len()];
    for &vertex in free {
        depths[vertex as usize] = 0;
    }
    let mut queue = free.to_vec();
    let mut done = 0;
    while let Some(&vertex) = queue.get(done) {
        done += 1;
        for &right in graph.of(vertex) {
            let next = partner[right as usize];
            if next != NONE && depths[next as usize] == NONE {
                depths[next as usize] = depths[vertex as usize] + 1;
                queue.push(next);
            }
        }
    }
    depths
}

/// Matches `root` along a path that goes one level deeper at each step, if there is one.
fn augment(graph: &Lists, root: u32, depths: &[u32], tried: &mut [u32], partner: &mut [u32]) -> bool {
    let mut path = vec![root];
    while let Some(&vertex) = path.last() {
        let Some(&right) = graph.of(vertex).get(tried[vertex as usize] as usize) else {
            path.pop();
            continue;
        };
        tried[vertex as usize] += 1;
        match partner[right as usize] {
            NONE => {
                for &left in &path {
                    let last_tried = graph.of(left)[tried[left as usize] as usize - 1];
                    partner[last_tried as usize] = left;
                }
                return true;
            }
            next if depths[next as usize] == depths[vertex as usize] + 1 => path.push(next),
            _ => {}
        }
    }
    false
}

/// Vertices that some minimum cover spares: in a bipartite component, a largest independent set (König); and
/// elsewhere those that the linear relaxation decides (Nemhauser and Trotter).
pub fn spared(graph: &Lists) -> Vec<u32> {
    let mut is_left = vec![true; graph.len()];
    graph.explore(|members, depths| {
        let is_even = |vertex: u32| depths[vertex as usize].is_multiple_of(2);
        let has_only_crossing_edges =
            |&member: &u32| graph.of(member).iter().all(|&next| is_even(next) != is_even(member));
        if members.iter().all(has_only_crossing_edges) {
            for &member in members {
                is_left[member as usize] = is_even(member);
            }
        }
    });
    let left: Vec<u32> = graph.vertices().filter(|&vertex| is_left[vertex as usize]).collect();
    let reached = Matching::new(graph, &left).reached;
    let is_spared = |&vertex: &u32| {
        (reached[vertex as usize] || !is_left[vertex as usize])
            && graph.of(vertex).iter().all(|&next| !reached[next as usize])
    };
    graph.vertices().filter(is_spared).collect()
}

/// The most vertices that the linear relaxation lets an independent set have.
pub fn relaxed_bound(graph: &Lists) -> usize {
    graph.len() - Matching::new(graph, &graph.by_degree()).size.div_ceil(2)
}
