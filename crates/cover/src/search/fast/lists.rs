//! A part of a graph as adjacency lists, with its own numbers for the vertices.

const UNREACHED: u32 = u32::MAX;

pub struct Lists {
    /// Where each vertex's neighbours start, and where the last one's end.
    starts: Vec<u32>,
    neighbours: Vec<u32>,
    /// Each vertex's number in the whole graph.
    original: Vec<u32>,
}

impl Lists {
    /// From each vertex's number in the whole graph, and its neighbours' new numbers.
    pub fn new<N: Iterator<Item = u32>>(vertices: impl Iterator<Item = (u32, N)>) -> Self {
        let mut lists = Self { starts: vec![0], neighbours: Vec::new(), original: Vec::new() };
        for (original, neighbours) in vertices {
            lists.original.push(original);
            lists.neighbours.extend(neighbours);
            lists.starts.push(lists.neighbours.len() as u32);
        }
        lists
    }

    pub fn len(&self) -> usize {
        self.original.len()
    }

    pub fn edges(&self) -> usize {
        self.neighbours.len() / 2
    }

    pub fn vertices(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    /// A vertex's neighbours.
    #[inline]
    pub fn of(&self, vertex: u32) -> &[u32] {
        &self.neighbours[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }

    /// The numbers that these vertices have in the whole graph.
    pub fn originals<'a>(&'a self, vertices: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
        vertices.iter().map(|&vertex| self.original[vertex as usize])
    }

    /// Visits each component's vertices, in breadth-first order, with every vertex's depth so far.
    pub fn explore(&self, mut visit: impl FnMut(&[u32], &[u32])) {
        let mut depths = vec![UNREACHED; self.len()];
        let mut queue = Vec::new();
        for root in self.vertices() {
            if depths[root as usize] != UNREACHED {
                continue;
            }
            depths[root as usize] = 0;
            queue.clear();
            queue.push(root);
            let mut done = 0;
            while let Some(&vertex) = queue.get(done) {
                done += 1;
                for &next in self.of(vertex) {
                    if depths[next as usize] == UNREACHED {
                        depths[next as usize] = depths[vertex as usize] + 1;
                        queue.push(next);
                    }
                }
            }
            visit(&queue, &depths);
        }
    }

    pub fn components(&self) -> Vec<Self> {
        let mut components = Vec::new();
        let mut numbers = vec![0; self.len()];
        self.explore(|members, _| {
            for (number, &member) in (0..).zip(members) {
                numbers[member as usize] = number;
            }
            let renumbered = |vertex| self.of(vertex).iter().map(|&next| numbers[next as usize]);
            components
                .push(Self::new(members.iter().map(|&member| (self.original[member as usize], renumbered(member)))));
        });
        components
    }

    /// The vertices in ascending order of degree.
    pub fn by_degree(&self) -> Vec<u32> {
        let mut order: Vec<u32> = self.vertices().collect();
        order.sort_by_key(|&vertex| self.of(vertex).len());
        order
    }

    /// The cliques of a greedy partition, each of which has at most one vertex of an independent set.
    pub fn count_cliques(&self) -> usize {
        let mut clique_of = vec![usize::MAX; self.len()];
        let mut sizes = Vec::new();
        for vertex in self.by_degree() {
            let mut met: Vec<usize> = self.of(vertex).iter().map(|&next| clique_of[next as usize]).collect();
            met.sort_unstable();
            // It joins the largest clique whose members are all its neighbours, or else starts one.
            let whole = met.chunk_by(|a, b| a == b).filter(|run| sizes.get(run[0]) == Some(&run.len()));
            let clique = whole.max_by_key(|run| run.len()).map_or(sizes.len(), |run| run[0]);
            sizes.resize(sizes.len().max(clique + 1), 0);
            clique_of[vertex as usize] = clique;
            sizes[clique] += 1;
        }
        sizes.len()
    }
}
