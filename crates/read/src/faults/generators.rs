//! Faults of puzzles that are given as permutations of stickers, and of their instances.

use pdbforge_core::permutation::{MAX_MOVES, MAX_ORBIT_STICKERS};

use super::text::Quoted;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GeneratorFault {
    #[error("there is no generator")]
    NoGenerator,
    #[error("no generator moves any sticker")]
    NothingMoves,
    #[error("there may be at most {most} moves, with their inverses")]
    TooManyGenerators { most: usize },
    #[error("a puzzle may have at most {most} stickers, and this has {found}")]
    TooManyStickers { most: usize, found: usize },
    #[error("the moves times the stickers may be at most {most}, and this has {moves} moves of {stickers} stickers")]
    TooLarge { most: usize, moves: usize, stickers: usize },
    #[error("the moves take one sticker to {0} places, and at most {MAX_ORBIT_STICKERS} are supported")]
    LargeOrbit(usize),
    #[error(
        "this has {0} moves, with their inverses, and a spec may have at most {MAX_MOVES}; `pdbforge growth` takes more"
    )]
    TooManyForSpec(usize),
    #[error("the generator {0} is defined twice")]
    NameTwice(Quoted),
    #[error("the generator {name} lists {found} stickers, and the first one {wanted}")]
    Length { name: Quoted, wanted: usize, found: usize },
    #[error("the generator {name} has {sticker}, and its {count} stickers count from 0")]
    OutOfRange { name: Quoted, sticker: usize, count: usize },
    #[error("the generator {name} is no permutation: it has {sticker} twice")]
    StickerTwice { name: Quoted, sticker: usize },
    #[error("the generator {0} must be a list of whole numbers from 0")]
    NotNumbers(Quoted),
    #[error("the goal has {found} stickers, and the generators have {wanted}")]
    GoalLength { wanted: usize, found: usize },

    #[error("the key {0} stands twice")]
    KeyTwice(Quoted),
    #[error("`generators` must hold an object of permutations, or a list of them")]
    NotGenerators,
    #[error("`generator_names` must be a list with a text for each generator of a list")]
    NotNames,
    #[error("`central_state` must be a list of whole numbers or of texts")]
    NotColours,

    #[error("{wanted} belongs here, and not {found}")]
    Unexpected { wanted: &'static str, found: Quoted },
    #[error("the file ends where {0} belongs")]
    EarlyEnd(&'static str),
    #[error("GAP's points count from 1, and this has a 0")]
    PointZero,
    #[error("the point {0} stands twice")]
    PointTwice(usize),
    #[error("{0} is not defined above")]
    Undefined(Quoted),
    #[error("line {0} has listed other generators already")]
    SecondList(usize),

    #[error("this has several puzzles; choose one with --puzzle: {}", .0.join(", "))]
    ChoosePuzzle(Vec<String>),
    #[error("there is no puzzle {name}; there are {}", .known.join(", "))]
    UnknownPuzzle { name: Quoted, known: Vec<String> },
    #[error("the puzzle {0} stands twice")]
    PuzzleTwice(Quoted),
    #[error("--puzzle chooses a row of Santa's CSV, and this file has just one puzzle")]
    OnePuzzle,
    #[error("a row is a puzzle's type, a comma, and its moves, as in \"{{'l': [1, 2, 0]}}\"")]
    NotPuzzleRow,
    #[error("this is a file of instances, for `solve`; the moves are in the contest's `puzzle_info` file")]
    Instances,

    #[error("the puzzle has {wanted} stickers, and {found} are listed")]
    StickerCount { wanted: usize, found: usize },
    #[error("sticker {sticker}, counted from 0, is {colour}, which the goal does not have")]
    UnknownColour { sticker: usize, colour: Quoted },
    #[error("the state is unsolvable: no move changes sticker {sticker}, which is {found} and must be {wanted}")]
    FixedSticker { sticker: usize, wanted: Quoted, found: Quoted },
    #[error("the state is unsolvable: no piece that can reach the stickers {stickers} has their colours, {colours}")]
    NoSuchPiece { stickers: String, colours: Quoted },
    #[error("the state is unsolvable: it has more pieces of the colours {colours} than the goal, as at {stickers}")]
    SparePiece { stickers: String, colours: Quoted },
    #[error(
        "its goal does not have the same pieces alike as this database's; give that goal to `pdbforge new --goal`, for \
         a spec that serves it"
    )]
    OtherColouring,
    #[error("the count of wildcards, {0}, is no whole number from 0")]
    Wildcards(Quoted),
    #[error("the columns {0} and {1} say the same thing; leave one out")]
    TwoColumns(Quoted, Quoted),
    #[error("a quote is not closed")]
    OpenQuote,
}
