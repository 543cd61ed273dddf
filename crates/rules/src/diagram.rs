//! Numbers a set of states in dictionary order, by a decision diagram.
//!
//! The diagram has a level for each variable. A node stands for the ways in which a state can go on from there, and has
//! an edge for each value that can come next. An edge's *offset* counts the ways that go on by the node's earlier
//! edges, so a state's number is the sum of the offsets on its path.
//!
//! With one node on each level, that is a number in mixed radix. With a node for each set of values that is left, it is
//! the rank of an arrangement. For any other set it is a minimal perfect hash.

use std::collections::HashMap;

/// The low bits of a [`Place`], which hold its node.
const NODE_BITS: u32 = 26;
const NODE_MASK: u64 = (1 << NODE_BITS) - 1;

/// The dead node comes first. It has room for any value, and each of its edges leads back to it.
const DEAD_SLOTS: usize = 257;
/// Where the edges of the last level lead. It is no node, and only differs from the dead one.
const END: u64 = 1;

/// The end of a path from the root: a node, and the sum of the offsets so far. The default is at the dead node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place(u64);

impl Place {
    /// The number of the first state that starts with this path. After the last level, it is the state's own.
    #[inline(always)]
    pub fn number(self) -> u64 {
        self.0 >> NODE_BITS
    }

    /// Whether no state of the set starts with this path.
    #[inline(always)]
    pub fn is_dead(self) -> bool {
        self.node() == 0
    }

    /// Whether the same values can follow both paths.
    #[inline(always)]
    pub fn has_node_of(self, other: Self) -> bool {
        self.node() == other.node()
    }

    #[inline(always)]
    fn node(self) -> usize {
        (self.0 & NODE_MASK) as usize
    }
}

/// A set of states, and their numbers.
#[derive(Clone, Debug)]
pub struct Diagram {
    /// A node is a run of slots. It has one for each value, with the edge's offset and the child's first slot. A value
    /// without an edge has the next edge's offset, and the dead node. A last slot has the node's count of states.
    slots: Vec<Place>,
    root: Place,
    count: u64,
}

impl Diagram {
    /// No diagram has more states.
    pub const MOST_STATES: u64 = (1 << (u64::BITS - NODE_BITS)) - 1;
    /// No diagram takes more memory.
    pub const MOST_BYTES: u64 = NODE_MASK * size_of::<Place>() as u64;

    /// Reads what a `DiagramWriter` wrote, for variables with these counts of values.
    pub fn parse(mut bytes: &[u8], sizes: &[usize]) -> Result<Self, String> {
        let mut slots = vec![Place::default(); DEAD_SLOTS];
        // The first slot of each node of the level below, and its count of states.
        let mut children = vec![(END, 1)];
        for &size in sizes.iter().rev() {
            let nodes = u32::from_le_bytes(take(&mut bytes)?) as usize;
            let wanted = nodes.saturating_mul(size + 1);
            let fits = nodes <= bytes.len() && wanted <= NODE_MASK as usize - slots.len();
            if !fits || slots.try_reserve(wanted).is_err() {
                return Err(format!("its index claims {nodes} nodes on a level"));
            }
            let mut level = Vec::with_capacity(nodes);
            for _ in 0..nodes {
                let first_slot = slots.len() as u64;
                level.push((first_slot, parse_node(&mut bytes, size, &children, &mut slots)?));
            }
            children = level;
        }
        match children[..] {
            [(root, count)] if bytes.is_empty() => Ok(Self { slots, root: Place(root), count }),
            _ => Err("its index does not end with one root".to_owned()),
        }
    }

    /// The count of its states.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> u64 {
        size_of_val(&self.slots[..]) as u64
    }

    /// The end of the empty path.
    #[inline(always)]
    pub fn root(&self) -> Place {
        self.root
    }

    /// Follows the edge of the next variable's value.
    #[inline(always)]
    pub fn follow(&self, place: Place, value: u8) -> Place {
        self.follower()(place, value)
    }

    /// The same as a function that holds the slots' address, so that a loop can keep that in a register.
    #[inline(always)]
    pub fn follower(&self) -> impl Fn(Place, u8) -> Place + Copy {
        let slots = &self.slots[..];
        move |place, value| Place((place.0 & !NODE_MASK) + slots[place.node() + usize::from(value)].0)
    }

    /// The same set with a level for each two variables, unless that takes over `most_bytes`. The level's value is the first
    /// variable's, times the second one's count of values, plus the second one's. An odd last variable has its own level.
    pub fn paired(&self, sizes: &[usize], most_bytes: usize) -> Option<Self> {
        let mut slots = vec![Place::default(); DEAD_SLOTS];
        // The nodes of the level in hand, as this diagram has them.
        let mut nodes = vec![self.root];
        for (level, pair) in sizes.chunks(2).enumerate() {
            let size: usize = pair.iter().product();
            let first_child = slots.len() + nodes.len() * (size + 1);
            if size > 256 || first_child * size_of::<Place>() > most_bytes {
                return None;
            }
            let child_slots = 1 + sizes.iter().skip(2 * level + 2).take(2).product::<usize>();
            let mut children = Vec::new();
            let mut numbers = HashMap::new();
            for node in nodes {
                for both in 0..size {
                    let end = match *pair {
                        [_, second] => self.follow(self.follow(node, (both / second) as u8), (both % second) as u8),
                        _ => self.follow(node, both as u8),
                    };
                    let mut child = 0;
                    if !end.is_dead() {
                        let number = *numbers.entry(end.node()).or_insert(children.len());
                        children.resize(children.len().max(number + 1), Place(end.node() as u64));
                        child = first_child + number * child_slots;
                    }
                    slots.push(Place(end.number() << NODE_BITS | child as u64));
                }
                slots.push(Place(self.end_of(node, (pair[0] - 1) as u8) << NODE_BITS));
            }
            nodes = children;
        }
        Some(Self { slots, root: Place(DEAD_SLOTS as u64), count: self.count })
    }

    /// One more than the number of the last state that goes on from a place with this value.
    #[inline(always)]
    pub fn end_of(&self, place: Place, value: u8) -> u64 {
        place.number() + self.slots[place.node() + usize::from(value) + 1].number()
    }

    /// The value by which the state with this number goes on from a place. The variable has `size` values.
    #[inline(always)]
    pub fn value_toward(&self, place: Place, size: usize, number: u64) -> u8 {
        let offset = number - place.number();
        let edges = &self.slots[place.node()..][..size];
        (edges.partition_point(|edge| edge.number() <= offset) - 1) as u8
    }

    /// Does what [`value_toward`](Self::value_toward) and [`follow`](Self::follow) do, for many states side by side.
    pub fn step_toward(&self, size: usize, numbers: &[u64], places: &[Place], values: &mut [u8], next: &mut [Place]) {
        match size {
            ..=2 => self.step_by_halving::<1>(size, numbers, places, values, next),
            3..=4 => self.step_by_halving::<2>(size, numbers, places, values, next),
            5..=8 => self.step_by_halving::<3>(size, numbers, places, values, next),
            9..=16 => self.step_by_halving::<4>(size, numbers, places, values, next),
            _ => self.step_by_halving::<8>(size, numbers, places, values, next),
        }
    }

    /// A binary search without branches, in so many steps.
    fn step_by_halving<const STEPS: usize>(
        &self,
        size: usize,
        numbers: &[u64],
        places: &[Place],
        values: &mut [u8],
        next: &mut [Place],
    ) {
        let slots = &self.slots[..];
        let mut left = size;
        let halves: [usize; STEPS] = std::array::from_fn(|_| {
            let half = left / 2;
            left -= half;
            half
        });
        for (((&number, place), value), next) in numbers.iter().zip(places).zip(values).zip(next) {
            let base = place.0 & !NODE_MASK;
            let highest = (number << NODE_BITS | NODE_MASK) - base;
            let mut slot = place.node();
            for half in halves {
                slot = std::hint::select_unpredictable(slots[slot + half].0 <= highest, slot + half, slot);
            }
            *value = (slot - place.node()) as u8;
            *next = Place(base + slots[slot].0);
        }
    }

    /// For each of some lanes, follows the values that the `chosen` columns have there, from that lane's start.
    pub fn follow_columns(
        &self,
        starts: &[Place; 256],
        columns: &[[u8; 256]],
        chosen: &[usize],
        lanes: &[u8],
        ends: &mut [Place],
    ) {
        let follow = self.follower();
        let (pairs, last) = chosen.as_chunks::<2>();
        for (end, &lane) in ends.iter_mut().zip(lanes) {
            *end = starts[usize::from(lane)];
        }
        for &[one, other] in pairs {
            let (one, other) = (&columns[one], &columns[other]);
            for (end, &lane) in ends.iter_mut().zip(lanes) {
                *end = follow(follow(*end, one[usize::from(lane)]), other[usize::from(lane)]);
            }
        }
        for &column in last {
            let column = &columns[column];
            for (end, &lane) in ends.iter_mut().zip(lanes) {
                *end = follow(*end, column[usize::from(lane)]);
            }
        }
    }

    /// A state's number, if it is in the set.
    #[inline(always)]
    pub fn number_of(&self, state: &[u8]) -> Option<u64> {
        let mut place = self.root;
        for &value in state {
            place = self.follow(place, value);
        }
        (!place.is_dead()).then(|| place.number())
    }

    /// The state with a number that is below the count.
    pub fn state_of(&self, number: u64, sizes: &[usize], state: &mut [u8]) {
        let mut place = self.root;
        for (value, &size) in state.iter_mut().zip(sizes) {
            *value = self.value_toward(place, size, number);
            place = self.follow(place, *value);
        }
    }
}

/// Appends a node's slots, and returns its count of states.
fn parse_node(bytes: &mut &[u8], size: usize, children: &[(u64, u64)], slots: &mut Vec<Place>) -> Result<u64, String> {
    let first_slot = slots.len();
    let mut count = 0;
    let [edges_less_one] = take(bytes)?;
    for _ in 0..=edges_less_one {
        let [value] = take(bytes)?;
        let slot = first_slot + usize::from(value);
        let child = children.get(u32::from_le_bytes(take(bytes)?) as usize);
        let Some(&(child, states)) = child.filter(|_| (slots.len()..first_slot + size).contains(&slot)) else {
            return Err("its index has an edge that is out of order, or leads nowhere".to_owned());
        };
        slots.resize(slot, Place(count << NODE_BITS));
        slots.push(Place(count << NODE_BITS | child));
        count += states;
        if count > Diagram::MOST_STATES {
            return Err("its index has too many states".to_owned());
        }
    }
    slots.resize(first_slot + size + 1, Place(count << NODE_BITS));
    Ok(count)
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Result<[u8; N], String> {
    let (taken, rest) = bytes.split_first_chunk().ok_or("it ends within its index")?;
    *bytes = rest;
    Ok(*taken)
}
