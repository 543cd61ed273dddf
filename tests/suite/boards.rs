//! Boards as people write them, and batches that have a bad one.

use pdbforge_loader::tiles::Puzzle;
use pdbforge_solve::tiles::read_boards;

use crate::support::tiles::{Tiles, lines};
use crate::support::{Sandbox, rng, shipped};

const A: &str = "2 3 6 1 5 0 4 7 8";
const B: &str = "0 1 3 4 2 5 7 8 6";

/// Each board of a text for the blank-last goal, or its line and error.
fn read(width: usize, height: usize, text: &str) -> Vec<String> {
    let puzzle = Puzzle::new(width, height, &Tiles::blank_last(width, height).goal).unwrap();
    read_boards(text, &puzzle)
        .into_iter()
        .map(|board| board.map_or_else(|error| error.to_string(), |board| board.state.to_string()))
        .collect()
}

#[test]
fn every_usual_form_gives_the_same_boards() {
    for text in [
        "2 3 6 1 5 0 4 7 8\n\n\n0\t1\t3\t4\t2\t5\t7\t8\t6",
        "(2, 3, 6, 1, 5, None, 4, 7, 8)\n[[0,1,3],[4,2,5],[7,8,6]]",
        "[[2,3,6,1,5,0,4,7,8],[0,1,3,4,2,5,7,8,6]]",
        "2 3 6 1 5 * 4 7 8 // first\n- 1 3 4 2 5 7 8 6 # second",
        "2 3 6 1 5 9 4 7 8\n-1 1 3 4 2 5 7 8 6",
        "23615x478\n\"013425786\",4",
        "236/150/478\n013 425 786",
        "236\n15.\n478\n\n.13\n425\n786",
        "Board 1\n+---+---+---+\n| 2 | 3 | 6 |\n| 1 | 5 |   |\n| 4 | 7 | 8 |\n+---+---+---+\nBoard 2\n0 1 3\n\n4 2 5\n7 8 6",
        "2,3,6\n1,5,\n4,7,8\n,,\n,1,3\n4,2,5\n7,8,6",
        "2\n3 3\n2 3 6\n1 5 0\n4 7 8\n3x3\n0 1 3\n4 2 5\n7 8 6",
        "sep=;\nMy 2 boards, 2026;;;\n\"2\";\"3\";\"6\";\"1\";\"5\";\"\";\"4\";\"7\";\"8\"\n0.0;1.0;3.0;4.0;2.0;5.0;7.0;8.0;6.0",
        "id,0,1,2,3,4,5,6,7,8\n8,2,3,6,1,5,0,4,7,8\n11,0,1,3,4,2,5,7,8,6",
        "1. 2 3 6 1 5 0 4 7 8 (7 moves)\n2) 00 01 03 04 02 05 07 08 06 = 4",
        "easy 2 3 6 1 5 0 4 7 8 7 7 1234 0.5\neasier 0 1 3 4 2 5 7 8 6 4 4 99 0.1",
        "8: 2 3 6 1 5 0 4 7 8\n{\"instance\":\"0 1 3 4 2 5 7 8 6\"}",
        "2 3 6 1 5 0 4 7 8 2\n0 1 3 4 2 5 7 8 6 4",
    ] {
        assert_eq!(read(3, 3, text), [A, B], "{text}");
    }
    assert_eq!(read(4, 4, "123456789ABCDE0F"), ["1 2 3 4 5 6 7 8 9 10 11 12 13 14 0 15"]);
    assert_eq!(read(2, 3, "2 3\n1 2\n3 4\n_ 5\n1 2\n3 4\n5 _"), ["1 2 3 4 0 5", "1 2 3 4 5 0"]);
}

#[test]
fn a_file_of_bare_boards_reads_as_it_does_with_a_comment() {
    for (width, height) in [(2, 2), (2, 3), (4, 4), (8, 8)] {
        let tiles = Tiles::blank_last(width, height);
        let mut rng = rng(5);
        let mut boards: Vec<_> = (0..20).map(|_| tiles.scrambled(200, &mut rng)).collect();
        boards[7].swap(0, 1);
        let bare = lines(&boards);
        assert_eq!(read(width, height, &bare), read(width, height, &format!("{bare}\n# the end")));
    }
}

#[test]
fn a_line_with_two_readings_is_refused_with_both() {
    let [error] = &read(3, 3, &format!("8 {A}"))[..] else { panic!() };
    assert!(
        ["line 1", "two ways", &format!("[{A}]"), "[8 2 3 6 1 5 0 4 7]"].iter().all(|words| error.contains(words)),
        "{error}"
    );
    assert!(read(3, 3, &format!("{A} 9"))[0].contains("10 cells, which is the wrong size"));
}

#[test]
fn a_bad_board_is_one_error_and_spares_the_next() {
    for (bad, cause) in [
        ("1 2 3 4 5 6 7 8", "count of numbers here is 8"),
        ("1 2 3 4 5 6 7 17 0", "\"17\" is not a tile"),
        ("1 2 3 4 five 6 7 8 0", "\"five\" is not a tile"),
        ("no board at all", "\"no\" is not a tile"),
        ("1 2 3", "count of numbers here is 3"),
        ("12345678", "count of numbers here is 1"),
        ("1 2 3\n4 5 6\n7 7 0", "tile 7 stands twice"),
        ("1 2 3\n4 5\n7 8 0", "line 3 has 2"),
        ("1 2 3 4\n5 6 7 8\n9 10 11 12\n13 14 15 0", "has 3 cells, and line 2 has 4"),
        ("2 1 3 4 5 6 7 8 0", "unsolvable: no moves lead from it to the goal; it can be solved with `--goal snail`"),
    ] {
        let found = read(3, 3, &format!("{A}\n{bad}\n{B}"));
        assert!(found.len() == 3 && [&found[0], &found[2]] == [A, B], "{found:?}");
        assert!(found[1].starts_with("line 2: ") && found[1].contains(cause), "{found:?}");
    }
    assert!(read(3, 3, "Only a title")[0].contains("no 3x3 board"));
}

#[test]
fn the_rest_of_a_batch_is_solved_and_the_status_is_2() {
    let text = "Boards\r\n1 0 2 3 4 5 6 7 8\r\n2 1 0 3 4 5 6 7 8\r\n1 2 0 3 4 5 6 7 8\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let run =
        Sandbox::new().feed(&["solve", &shipped("eight-4-4"), "--json"], utf16).fails(2, &["line 3", "unsolvable"]);
    assert_eq!([run.numbers("line"), run.numbers("length")], [[2, 4], [1, 2]]);
}

#[test]
fn a_time_limit_gives_the_bound_proved_so_far() {
    let (sandbox, tiles) = (Sandbox::new(), Tiles::blank_first(6, 6));
    sandbox.build("big", &tiles.spec("[dynamic]\ngroup = 2"));
    let boards = lines(&[5000, 3].map(|moves| tiles.scrambled(moves, &mut rng(9))));
    for flags in [&[][..], &["--plain"]] {
        let run = sandbox
            .feed(&[&["solve", "big", "--json", "--time-limit", "300ms"], flags].concat(), &boards)
            .fails(1, &["1 of 2"]);
        let (results, [bound, h]) = (run.objects(), ["lower_bound", "h"].map(|field| run.numbers(field)[0]));
        assert!(results[0]["length"].is_null() && bound > h && results[1]["length"] == 3, "{results:?}");
    }
}
