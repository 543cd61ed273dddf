//! The host's side of one iteration on the GPU. It hands over roots, has some rounds run, and reads a few counters.

use std::sync::MutexGuard;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use bytemuck::{Pod, Zeroable};
use pdbforge_search::schedule::Findings;
use pdbforge_search::{Automaton, Pace, Stack};
use wgpu::{BindGroup, Buffer, CommandEncoder, ComputePipeline};

use crate::adapter::Connection;
use crate::engine::{self, Engine, MOST_ROOTS, WORKGROUP};
use crate::program::{MOVES_LEFT_BITS, TAG_BITS};

/// The host waits about this long for the rounds that it has asked for. A desktop's driver allows two seconds.
const TIME_OF_A_RUN: Duration = Duration::from_millis(40);
/// With no more rounds in a run, no counter overflows.
const MOST_ROUNDS: u32 = 128;

/// As `stack.wgsl` has it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Control {
    top: u32,
    taken: u32,
    fed: u32,
    made: u32,
    next_root: u32,
    roots: u32,
    rate: u32,
    winner: u32,
    generated: u32,
    kept: u32,
    worked: u32,
    peak: u32,
    epoch: u32,
}

/// Where a search starts, as its puzzle's kernels take it.
pub struct Root {
    pub moves_left: u32,
    /// The automaton's word.
    pub state: u32,
    pub subtree: u32,
}

/// Fills in the words of a root's node, which start as zeros.
pub type Pack<'a, R> = Box<dyn Fn(&R, Root, &mut [u32]) + 'a>;

/// What the GPU has done for all searches.
#[derive(Debug, Default)]
pub struct Counts {
    pub expanded: AtomicU64,
    pub peak: AtomicU64,
}

pub struct GpuStack<'a, R> {
    connection: &'a Connection,
    engine: Engine,
    counts: &'a Counts,
    pack: Pack<'a, R>,
    /// A GPU serves one stack at a time.
    _turn: MutexGuard<'a, ()>,
    /// Made by the first run, which knows the automaton and the count of subtrees.
    iteration: Option<Iteration>,
    control: Control,
    rounds: u32,
    /// The roots that the GPU has not yet taken: their words, and their subtrees.
    waiting_words: Vec<u32>,
    waiting: Vec<u32>,
    /// No subtree outside these has been on the GPU since their estimates were last read.
    lowest: u32,
    highest: u32,
    open: Vec<u32>,
}

struct Iteration {
    subtrees: Buffer,
    bindings: BindGroup,
}

impl<'a, R> GpuStack<'a, R> {
    pub fn new(
        connection: &'a Connection,
        engine: Engine,
        counts: &'a Counts,
        turn: MutexGuard<'a, ()>,
        pack: Pack<'a, R>,
    ) -> Self {
        Self {
            connection,
            engine,
            counts,
            pack,
            _turn: turn,
            iteration: None,
            control: Control { rate: 16, winner: u32::MAX, ..Control::zeroed() },
            rounds: 4,
            waiting_words: Vec::new(),
            waiting: Vec::new(),
            lowest: u32::MAX,
            highest: 0,
            open: Vec::new(),
        }
    }

    fn start_iteration(&self, automaton: &Automaton, subtrees: usize) -> Option<Iteration> {
        let connection = self.connection;
        let buffers =
            connection.buffer(8 * subtrees as u64).zip(connection.buffer_of(automaton.transitions().as_flattened()));
        let Some((subtrees, transitions)) = buffers else {
            connection.fail("the GPU has run out of memory".to_owned());
            return None;
        };
        let bindings =
            engine::bind(&connection.device, &self.engine.iteration_layout, [&subtrees, &transitions].into_iter());
        Some(Iteration { subtrees, bindings })
    }

    /// The commands that run some kernels so many times in turn, from the host's `control`.
    fn commands(&self, iteration: &Iteration, kernels: &[(&ComputePipeline, u64)], times: u32) -> CommandEncoder {
        self.connection.queue.write_buffer(&self.engine.control, 0, bytemuck::bytes_of(&self.control));
        let mut commands = self.connection.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        let mut pass = commands.begin_compute_pass(&wgpu::ComputePassDescriptor::default());
        pass.set_bind_group(0, &self.engine.bindings, &[]);
        pass.set_bind_group(1, &iteration.bindings, &[]);
        for _ in 0..times {
            for &(kernel, threads) in kernels {
                pass.set_pipeline(kernel);
                pass.dispatch_workgroups(threads.div_ceil(WORKGROUP) as u32, 1, 1);
            }
        }
        drop(pass);
        commands
    }

    /// Runs some rounds, and returns the counters.
    fn run(&self, iteration: &Iteration) -> Option<Control> {
        let Engine { take, expand, push, batch, control, roots, .. } = &self.engine;
        self.connection.queue.write_buffer(roots, 0, bytemuck::cast_slice(&self.waiting_words));
        let commands = self.commands(iteration, &[(take, 1), (expand, *batch), (push, *batch)], self.rounds);
        let words = self.connection.run_and_read(commands, control, 0..size_of::<Control>() / 4)?;
        Some(bytemuck::pod_read_unaligned(bytemuck::cast_slice(&words)))
    }

    /// Keeps the batches full with as few subtrees in hand as that takes, and a run at about its time.
    fn adapt(&mut self, after: &Control, time: Duration) {
        let fullness = f64::from(after.worked) / (f64::from(self.rounds) * self.engine.batch as f64);
        let rate = &mut self.control.rate;
        if fullness < 0.75 {
            *rate = (2 * *rate).min(MOST_ROOTS as u32);
        } else if fullness > 0.95 {
            *rate -= *rate / 4;
        }
        if time < TIME_OF_A_RUN / 2 {
            self.rounds = MOST_ROUNDS.min(2 * self.rounds);
        } else if time > 2 * TIME_OF_A_RUN {
            self.rounds = self.rounds.div_ceil(2);
        }
    }

    fn drop_waiting(&mut self, roots: std::ops::Range<usize>) {
        let width = 4 * self.engine.columns;
        self.waiting_words.drain(roots.start * width..roots.end * width);
        self.waiting.drain(roots);
    }
}

impl<R> Stack<R> for GpuStack<'_, R> {
    fn pace(&self) -> Pace {
        Pace { batches_per_check: 1, batches_per_report: 8, is_one_of_several: false }
    }

    fn is_full(&self) -> bool {
        self.has_failed() || self.waiting.len() as u64 >= MOST_ROOTS.min(u64::from(self.control.rate * self.rounds))
    }

    fn is_empty(&self) -> bool {
        self.control.top == 0 && self.waiting.is_empty()
    }

    fn has_failed(&self) -> bool {
        self.connection.failure().is_some()
    }

    fn push(&mut self, root: &R, moves_left: u32, automaton: &Automaton, state: u32, subtree: usize) {
        if moves_left >> MOVES_LEFT_BITS != 0 || subtree >> TAG_BITS != 0 {
            self.connection.fail("the search is too deep for the GPU".to_owned());
        }
        let subtree = subtree as u32;
        let start = self.waiting_words.len();
        self.waiting_words.resize(start + 4 * self.engine.columns, 0);
        (self.pack)(root, Root { moves_left, state: automaton.word(state), subtree }, &mut self.waiting_words[start..]);
        self.waiting.push(subtree);
        self.lowest = self.lowest.min(subtree);
        self.highest = self.highest.max(subtree);
    }

    fn expand(&mut self, automaton: &Automaton, findings: &mut Findings, nearest: &mut [u32]) -> Option<usize> {
        if self.iteration.is_none() {
            self.iteration = self.start_iteration(automaton, nearest.len());
        }
        let start = Instant::now();
        self.control.roots = self.waiting.len() as u32;
        let after = self.run(self.iteration.as_ref()?)?;
        self.adapt(&after, start.elapsed());

        // The last round's children are on the stack, and no later round has counted them.
        let expanded = u64::from(after.kept + after.made);
        findings.generated += u64::from(after.generated);
        findings.expanded += expanded;
        self.counts.expanded.fetch_add(expanded, Relaxed);
        self.counts.peak.fetch_max(after.peak.into(), Relaxed);
        self.control.top = after.top + after.made;
        self.drop_waiting(0..(after.next_root + after.fed) as usize);
        (after.winner < self.control.winner).then_some(after.winner as usize)
    }

    fn catch_up(&mut self, nearest: &mut [u32]) {
        self.open.clone_from(&self.waiting);
        let Some(iteration) = self.iteration.as_ref().filter(|_| self.lowest <= self.highest) else { return };
        self.control.epoch += 1;
        let commands = self.commands(iteration, &[(&self.engine.mark, self.engine.batch)], 1);
        let words = 2 * self.lowest as usize..2 * (self.highest as usize + 1);
        let Some(words) = self.connection.run_and_read(commands, &iteration.subtrees, words) else { return };
        for (subtree, &[inverted, epoch]) in (self.lowest..).zip(words.as_chunks().0) {
            nearest[subtree as usize] = nearest[subtree as usize].min(!inverted);
            if epoch == self.control.epoch {
                self.open.push(subtree);
            }
        }
        self.lowest = self.open.iter().copied().min().unwrap_or(u32::MAX);
    }

    fn subtrees(&self) -> &[u32] {
        &self.open
    }

    /// Roots are fed only when a round takes the whole stack, so no subtree buries an earlier one.
    fn raise_earliest(&mut self) {}

    fn keep_before(&mut self, subtree: usize) {
        self.control.winner = self.control.winner.min(subtree.try_into().unwrap_or(u32::MAX));
    }
}
