// One round of IDA* for the top nodes of a stack: `take`, `expand` and `push`. `mark` says which subtrees are open.
//
// The host puts before this text the constants BATCH, CAPACITY, RESERVE and COLUMNS; the type `Node`; the functions
// `load`, `store`, `load_root`, `load_made`, `store_made`, `tag_of` and `table_word`; and the puzzle's own text:
//
//   fn prepare(node: Node) -> Parent                 what all of a node's children need
//   fn child(parent: Parent, step: u32) -> Child     the child after one of four moves

struct Control {
    // The nodes on the stack, below those of this round.
    top: u32,
    // How many nodes this round takes from the stack, and how many from the list of roots.
    taken: u32,
    fed: u32,
    // The children of this round that are within the bound.
    made: atomic<u32>,
    // The list of roots: how many have been fed before this round, how many it has, and the most for one round.
    next_root: u32,
    roots: u32,
    rate: u32,
    // The first subtree that is known to hold a solution.
    winner: atomic<u32>,
    // Counts since the host last cleared them.
    generated: atomic<u32>,
    kept: u32,
    worked: u32,
    peak: u32,
    // What `mark` writes.
    epoch: u32,
}

struct Subtree {
    // The least estimate within it, with all bits inverted, so that a new buffer of zeros has none.
    nearest: atomic<u32>,
    epoch: atomic<u32>,
}

struct Child {
    node: Node,
    estimate: u32,
    // Whether the move is allowed, whether the child is within the bound, and whether it is the goal.
    is_generated: bool,
    is_alive: bool,
    is_goal: bool,
}

@group(0) @binding(0) var<storage, read_write> control: Control;
@group(0) @binding(1) var<storage, read_write> made: array<vec4<u32>>;
@group(0) @binding(2) var<storage, read> roots: array<vec4<u32>>;
@group(0) @binding(3) var<storage, read> constants: array<u32>;
@group(1) @binding(0) var<storage, read_write> subtrees: array<Subtree>;
// For each state and move: 16 times the next state, plus a bit for each move that the next state allows.
@group(1) @binding(1) var<storage, read> automaton: array<vec4<u32>>;

// A workgroup's count of children within the bound, and above those 16 bits its count of all children.
var<workgroup> counts: atomic<u32>;
var<workgroup> first_place: u32;

// A node has at most four children. So a round takes no more nodes than a quarter of the room that is left, and at least
// one. From then on the search is depth-first, and RESERVE holds all that such a search adds.
@compute @workgroup_size(1)
fn take() {
    let made = atomicExchange(&control.made, 0u);
    let nodes = control.top + made;
    control.kept += made;
    control.peak = max(control.peak, nodes);
    control.next_root += control.fed;

    let most = clamp((CAPACITY - RESERVE - min(nodes, CAPACITY - RESERVE)) / 4u, 1u, BATCH);
    control.taken = min(nodes, most);
    control.fed = min(min(control.roots - control.next_root, control.rate), most - control.taken);
    control.top = nodes - control.taken;
    control.worked += control.taken + control.fed;
}

fn keep(child: Child, place: u32) -> u32 {
    if (!child.is_alive) {
        return place;
    }
    store_made(place, child.node);
    let tag = tag_of(child.node);
    // The estimate is seldom lower, and a load is far cheaper than a write.
    if (~child.estimate > atomicLoad(&subtrees[tag].nearest)) {
        atomicMax(&subtrees[tag].nearest, ~child.estimate);
    }
    if (child.is_goal) {
        atomicMin(&control.winner, tag);
    }
    return place + 1u;
}

fn count(child: Child) -> u32 {
    return u32(child.is_alive) + (u32(child.is_generated) << 16u);
}

@compute @workgroup_size(256)
fn expand(@builtin(global_invocation_id) id: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    if (lane == 0u) {
        atomicStore(&counts, 0u);
    }
    workgroupBarrier();

    var first: Child;
    var second: Child;
    var third: Child;
    var fourth: Child;
    let has_node = id.x < control.taken + control.fed;
    if (has_node) {
        var node: Node;
        if (id.x < control.taken) {
            node = load(control.top + id.x);
        } else {
            node = load_root(control.next_root + id.x - control.taken);
        }
        if (tag_of(node) < atomicLoad(&control.winner)) {
            let parent = prepare(node);
            first = child(parent, 0u);
            second = child(parent, 1u);
            third = child(parent, 2u);
            fourth = child(parent, 3u);
        }
    }
    let earlier = atomicAdd(&counts, count(first) + count(second) + count(third) + count(fourth)) & 0xffffu;
    workgroupBarrier();

    if (lane == 0u && has_node) {
        let all = atomicLoad(&counts);
        first_place = atomicAdd(&control.made, all & 0xffffu);
        atomicAdd(&control.generated, all >> 16u);
    }
    workgroupBarrier();
    _ = keep(fourth, keep(third, keep(second, keep(first, first_place + earlier))));
}

@compute @workgroup_size(256)
fn push(@builtin(global_invocation_id) id: vec3<u32>, @builtin(num_workgroups) groups: vec3<u32>) {
    let made = atomicLoad(&control.made);
    for (var place = id.x; place < made; place += 256u * groups.x) {
        store(control.top + place, load_made(place));
    }
}

@compute @workgroup_size(256)
fn mark(@builtin(global_invocation_id) id: vec3<u32>, @builtin(num_workgroups) groups: vec3<u32>) {
    let nodes = control.top + atomicLoad(&control.made);
    for (var place = id.x; place < nodes; place += 256u * groups.x) {
        atomicStore(&subtrees[tag_of(load(place))].epoch, control.epoch);
    }
}

// Numbers of 64 bits, the lower word first. The factor is below 2^15.
fn multiply_add(number: vec2<u32>, factor: u32, addend: u32) -> vec2<u32> {
    let low = (number.x & 0xffffu) * factor + addend;
    let middle = (number.x >> 16u) * factor + (low >> 16u);
    return vec2((low & 0xffffu) | (middle << 16u), number.y * factor + (middle >> 16u));
}

fn add(one: vec2<u32>, other: vec2<u32>) -> vec2<u32> {
    let low = one.x + other.x;
    return vec2(low, one.y + other.y + u32(low < one.x));
}

// The shift is from 1 to 31.
fn shift_right(number: vec2<u32>, shift: u32) -> vec2<u32> {
    return vec2((number.x >> shift) | (number.y << (32u - shift)), number.y >> shift);
}
