//! Permutation puzzles as plain lists, and a plain search of them.

use std::collections::{HashMap, VecDeque};

use rand::Rng;
use rand::seq::SliceRandom;

use super::joined;

/// For each place, the piece there and its twist. Pieces and places are numbered through all orbits.
pub type Stickers = Vec<(u8, u8)>;

#[derive(Clone, Debug)]
pub struct Plain {
    /// Each one's pieces and orientations.
    pub orbits: Vec<(u8, u8)>,
    /// What each makes of the goal.
    pub moves: Vec<Stickers>,
}

impl Plain {
    pub fn random(rng: &mut impl Rng) -> Self {
        let shapes: [&[(u8, u8)]; 8] = [
            &[(7, 1)],
            &[(5, 2)],
            &[(4, 3)],
            &[(4, 1), (3, 3)],
            &[(3, 5)],
            &[(2, 2), (3, 2), (2, 4)],
            &[(2, 70)],
            &[(4, 4)],
        ];
        let (mut puzzle, keeps_twist) =
            (Self { orbits: shapes[rng.random_range(0..8)].to_vec(), moves: Vec::new() }, rng.random());
        for _ in 0..[1, 2, 3, 18][rng.random_range(0..4)] {
            let mut step = Stickers::new();
            for &(count, ways) in &puzzle.orbits {
                let mut own: Stickers =
                    (0..count).map(|piece| (step.len() as u8 + piece, rng.random_range(0..ways))).collect();
                own.shuffle(rng);
                let excess = own.iter().map(|&(_, twist)| twist).sum::<u8>() % ways;
                own[0].1 = (own[0].1 + if keeps_twist { ways - excess } else { 0 }) % ways;
                step.extend(own);
            }
            puzzle.moves.push(step);
        }
        puzzle
    }

    pub fn pancakes(count: u8, ways: u8) -> Self {
        let flip = |top: u8| {
            (0..count).map(|place| if place < top { (top - 1 - place, ways - 1) } else { (place, 0) }).collect()
        };
        Self { orbits: vec![(count, ways)], moves: (3 - ways..=count).map(flip).collect() }
    }

    /// One orbit without twists. Each list says where each place's piece comes from.
    pub fn of_lists(lists: impl IntoIterator<Item = Vec<u8>>) -> Self {
        let moves: Vec<Stickers> = lists.into_iter().map(|list| list.iter().map(|&from| (from, 0)).collect()).collect();
        Self { orbits: vec![(moves[0].len() as u8, 1)], moves }
    }

    /// A ring that shifts either way, and whose first few pieces can be reversed. With two of those it is LRX.
    pub fn ring(count: u8, reversed: u8) -> Self {
        let shift = |by: u8| (0..count).map(|place| (place + by) % count).collect();
        let reversal = (0..reversed).rev().chain(reversed..count).collect();
        Self::of_lists([shift(1), shift(count - 1), reversal])
    }

    /// A ring on which any four neighbours can be reversed.
    pub fn topspin(count: u8) -> Self {
        Self::of_lists((0..count).map(|start| {
            let mut list: Vec<u8> = (0..count).collect();
            for step in 0..4 {
                list[usize::from((start + step) % count)] = (start + 3 - step) % count;
            }
            list
        }))
    }

    /// A row in which any two runs that do not overlap can be swapped.
    pub fn block_interchanges(count: u8) -> Self {
        let mut lists = Vec::new();
        for a in 0..count {
            for b in a + 1..count {
                for c in b..count {
                    for d in c + 1..=count {
                        lists.push([0..a, c..d, b..c, a..b, d..count].into_iter().flatten().collect());
                    }
                }
            }
        }
        Self::of_lists(lists)
    }

    /// The spec of a puzzle of one orbit, without groups, whose first and second halves are alike.
    pub fn two_colours(&self) -> String {
        let half = self.orbits[0].0 / 2;
        let alike = format!("[orbits.o0]\nalike = ['1-{half}', '{}-{}']\n", half + 1, 2 * half);
        self.spec(&[]).replace("[orbits.o0]\n", &alike)
    }

    pub fn goal(&self) -> Stickers {
        (0..self.moves[0].len() as u8).map(|piece| (piece, 0)).collect()
    }

    /// For each place: its orbit, the orbit's first place, and its orientations.
    pub fn places(&self) -> Vec<(usize, u8, u8)> {
        let mut places = Vec::new();
        for (orbit, &(count, ways)) in self.orbits.iter().enumerate() {
            places.extend(vec![(orbit, places.len() as u8, ways); count.into()]);
        }
        places
    }

    pub fn moved(&self, state: &Stickers, step: usize) -> Stickers {
        let arriving = self.moves[step].iter().map(|&(from, gain)| (state[usize::from(from)], gain));
        arriving.zip(self.places()).map(|(((piece, twist), gain), (.., ways))| (piece, (twist + gain) % ways)).collect()
    }

    /// A state with all but some pieces made alike.
    pub fn masked(state: &Stickers, group: &[u8]) -> Stickers {
        state.iter().map(|&sticker| if group.contains(&sticker.0) { sticker } else { (u8::MAX, 0) }).collect()
    }

    /// The cost of every masked state.
    pub fn costs(&self, group: &[u8]) -> HashMap<Stickers, u16> {
        self.costs_of_looks(|state| Self::masked(state, group))
    }

    /// The cost of every look: all are listed forward, and then searched backward.
    pub fn costs_of_looks(&self, look: impl Fn(&Stickers) -> Stickers) -> HashMap<Stickers, u16> {
        let goal = look(&self.goal());
        let (mut before, mut waiting): (HashMap<_, Vec<_>>, _) =
            ([(goal.clone(), Vec::new())].into(), vec![goal.clone()]);
        while let Some(state) = waiting.pop() {
            for next in (0..self.moves.len()).map(|step| look(&self.moved(&state, step))) {
                waiting.extend((!before.contains_key(&next)).then(|| next.clone()));
                before.entry(next).or_default().push(state.clone());
            }
        }
        let (mut costs, mut queue) = (HashMap::from([(goal.clone(), 0)]), VecDeque::from([goal]));
        while let Some(state) = queue.pop_front() {
            for earlier in &before[&state] {
                if !costs.contains_key(earlier) {
                    costs.insert(earlier.clone(), costs[&state] + 1);
                    queue.push_back(earlier.clone());
                }
            }
        }
        costs
    }

    /// A state as `lookup` reads it.
    pub fn written(&self, state: &Stickers) -> String {
        joined(
            state
                .iter()
                .zip(self.places())
                .map(|((piece, twist), (_, first, _))| format!("{}+{twist}", piece - first + 1)),
            " ",
        )
    }

    /// The numbers of a solution's moves, which [`spec`](Self::spec) names.
    pub fn steps(moves: &serde_json::Value) -> Vec<usize> {
        moves.as_array().unwrap().iter().map(|name| name.as_str().unwrap()[1..].parse().unwrap()).collect()
    }

    pub fn after(&self, state: &Stickers, steps: &[usize]) -> Stickers {
        steps.iter().fold(state.clone(), |state, &step| self.moved(&state, step))
    }

    /// A spec in which each group is a partition.
    pub fn spec(&self, groups: &[&[u8]]) -> String {
        let (places, mut spec) = (self.places(), "[problem]\nkind = 'permutation'\n".to_owned());
        for (orbit, (count, ways)) in self.orbits.iter().enumerate() {
            spec += &format!("[orbits.o{orbit}]\npieces = {count}\norientations = {ways}\n");
        }
        for (number, step) in self.moves.iter().enumerate() {
            for orbit in 0..self.orbits.len() {
                let own = step.iter().zip(&places).filter(|(_, place)| place.0 == orbit);
                let (from, twists): (Vec<_>, Vec<_>) =
                    own.map(|(&(from, twist), place)| (from - place.1, twist)).unzip();
                spec += &format!("[moves.m{number}.o{orbit}]\npermutation = {from:?}\ntwists = {twists:?}\n");
            }
        }
        for group in groups {
            let kept = |orbit| {
                let own = group
                    .iter()
                    .map(|&piece| (piece, places[usize::from(piece)]))
                    .filter(|(_, place)| place.0 == orbit);
                format!("o{orbit} = [{}]", joined(own.map(|(piece, place)| piece - place.1 + 1), ", "))
            };
            spec += &format!("[[partition]]\ngroups = [{{ {} }}]\n", joined((0..self.orbits.len()).map(kept), ", "));
        }
        spec
    }
}

/// A textbook search of one orbit's pattern, with a queue and a byte for each entry. `moves` has
/// each move's place and twist for each place, and their inverses must be among them.
pub fn ranked_search(moves: &[Vec<(u8, u8)>], ways: u8, kept: &[u8], twists: usize) -> Vec<u64> {
    let places = moves[0].len();
    let rank = |state: &[(u8, u8)]| {
        let digit =
            |at: usize| usize::from(state[at].0) - state[..at].iter().filter(|earlier| earlier.0 < state[at].0).count();
        let placing = (0..state.len()).fold(0, |rank, at| rank * (places - at) + digit(at));
        state[..twists].iter().fold(placing, |rank, &(_, twist)| rank * usize::from(ways) + usize::from(twist))
    };
    let mut goal = [(0, 0); 8];
    goal.iter_mut().zip(kept).for_each(|(spot, &piece)| spot.0 = piece);
    let entries = (0..kept.len()).map(|at| places - at).product::<usize>() * usize::from(ways).pow(twists as u32);
    let (mut costs, mut queue, mut histogram) = (vec![u8::MAX; entries], VecDeque::from([(goal, 0)]), Vec::new());
    costs[rank(&goal[..kept.len()])] = 0;
    while let Some((state, cost)) = queue.pop_front() {
        histogram.resize(usize::from(cost) + 1, 0);
        histogram[usize::from(cost)] += 1;
        for step in moves {
            let next =
                state.map(|(place, twist)| (step[usize::from(place)].0, (twist + step[usize::from(place)].1) % ways));
            let entry = &mut costs[rank(&next[..kept.len()])];
            if *entry == u8::MAX {
                *entry = cost + 1;
                queue.push_back((next, cost + 1));
            }
        }
    }
    histogram
}

/// So many face turns, no two in a row on one axis.
pub fn scramble(length: usize, rng: &mut impl Rng) -> String {
    let mut axis = 0;
    let turn = |_| {
        axis = (axis + rng.random_range(1..3)) % 3;
        format!(
            "{}{}",
            [["U", "D"], ["R", "L"], ["F", "B"]][axis][rng.random_range(0..2)],
            ["", "2", "'"][rng.random_range(0..3)]
        )
    };
    joined((0..length).map(turn), " ")
}

/// A spec for Rubik's Cube with one group, of these edges.
pub fn cube_edges(edges: &str) -> String {
    let korf = std::fs::read_to_string(super::shipped("rubik-korf")).unwrap();
    let (puzzle, _) = korf.split_once("[[partition]]").unwrap();
    format!("{puzzle}[[partition]]\ngroups = [{{ edges = '{edges}' }}]")
}
