//! Faults of the states of the Towers of Hanoi.

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum HanoiFault {
    #[error("a state is {disks} digits, the peg of each disk from the largest down, and this is not")]
    NoDigits { disks: usize },
    #[error("the puzzle has {disks} disks, and this state has {found}")]
    Miscount { disks: usize, found: usize },
    #[error(
        "this looks like the disks on each peg, and a state is {disks} digits, the peg of each disk from the largest \
         down"
    )]
    DisksOfPegs { disks: usize },
    #[error("this can be read in two ways: the state is {0}, or it is {1}; write one state a line")]
    TwoStates(String, String),
    #[error(
        "this can be read in two ways: disk 1 is the smallest, or the largest; put the title \"smallest first\" above \
         the header, or leave the header out"
    )]
    UnclearOrder,
    #[error("a goal must have every disk on one peg")]
    GoalOnSeveralPegs,
}
