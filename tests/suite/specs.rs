//! Specs: what they may say, and clear refusals of what they may not.

use crate::support::tiles::Tiles;
use crate::support::{Sandbox, shipped};

const PROBLEM: &str = "[problem]\nkind = \"tiles\"\nwidth = 3\nheight = 3\ngoal = \"blank-first\"\n";

#[test]
fn an_id_does_not_depend_on_how_a_spec_is_spelled_or_saved() {
    let (sandbox, clean) = (Sandbox::new(), format!("{PROBLEM}[[partition]]\ngroups = [[1, 2, 4, 5], [3, 6, 7, 8]]\n"));
    let id = sandbox.build("clean", &clean)["id"].clone();
    let windows = format!("\u{feff}# Café\n\n{clean}").replace('\n', "\r\n");
    let spellings: [Vec<u8>; 10] = [
        format!(
            "description = \"x\"\n{PROBLEM}[[partition]]\ngroups = [\"5,4, 1 - 2\", [\"6-8\", 3]]\nreflect = false"
        )
        .into(),
        format!("{PROBLEM}[[partition]]\npicture = \"\"\"\n. A A\nB A A\nB B B\n\"\"\"").into(),
        format!("{PROBLEM}[partition]\npicture = [\".aa\", \"baa\", \"bbb\"]\n[tables]\nencoding = \"nibble\"").into(),
        clean.replace("\"blank-first\"", "[[0, 1, 2], [3, 4, 5], [6, 7, 8]]").into(),
        clean.replace("\"blank-first\"", "[0, 1, 2, 3, 4, 5, 6, 7, 8]").into(),
        clean.to_uppercase().replace("K-F", "K_F").into(),
        clean.replace('\n', "\r").into(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.chars().skip(1).map(|c| c as u8).collect(),
        windows.into(),
    ];
    for spelling in spellings {
        sandbox.write("other name.toml", &spelling);
        let built = sandbox.json(&["build", "other name.toml"]).remove(0);
        assert_eq!((&built["id"], built["built"].as_u64()), (&id, Some(0)), "{}", String::from_utf8_lossy(&spelling));
    }
}

#[test]
fn a_bad_partition_is_refused_with_its_place_and_cause() {
    let sandbox = Sandbox::new();
    sandbox.json(&["build", &shipped("eight-4-4")]);
    for (partition, words) in [
        ("groups = [[1, 2], [3, 2]]", &["bad.toml:7:23", "overlap", "tile 2"][..]),
        ("groups = [[1, 1]]", &["7:15", "twice"]),
        ("groups = [[0, 1]]", &["7:12", "blank"]),
        ("groups = [\"5-9\"]", &["7:11", "tile 9 is not on the board"]),
        ("groups = [\"1-99999999999\"]", &["tile 9 is not on the board"]),
        ("groups = [[-1]]", &["tile -1"]),
        ("groups = [\"4-2\"]", &["ascending"]),
        ("groups = [1, 2]", &["each group is a list"]),
        ("groups = [[]]", &["at least one tile"]),
        ("groups = []", &["at least one group"]),
        ("groups = [[1]]\nrefelct = true", &["8:1", "did you mean `reflect`"]),
        ("groups = [[1]]\nreflect = \"yes\"", &["true or false"]),
        ("groups = [[1]]\n[table]", &["did you mean `tables`"]),
        ("groups = [[1]]\n[tables]\nmapping = \"spars\"", &["9:11", "did you mean \"sparse\""]),
        ("groups = [[1]", &["bad.toml:7:"]),
        ("", &["needs `groups` or a `picture`"]),
        ("picture = \"AAA/AAA/AAA\"", &["row 1, column 1", "blank"]),
        ("picture = \".AA/AA/AAA\"", &["row 2", "2 cells"]),
        ("picture = \".AA/aaa/...\"", &["one group or two"]),
        ("groups = [[1], [2]]\n[tables]\ncost = \"all\"", &["cannot be added up", "maximum"]),
        ("groups = [[1]]\n[tables]\nencoding = \"bit\"", &["9:12", "inconsistent", "region"]),
        ("groups = [[1]]\n[tables]\ncost = \"all\"\nblank = \"region\"", &["\"cell\""]),
    ] {
        sandbox.refuses(&format!("{PROBLEM}[[partition]]\n{partition}"), words);
    }
}

#[test]
fn a_bad_dynamic_spec_is_refused() {
    for (dynamic, word) in [
        ("group = 5", "from 2 to 4"),
        ("combine = \"cover\"", "needs `group`"),
        ("group = 2\n[tables]\ncost = \"all\"", "cannot be added up"),
        ("group = 2\n[tables]\nencoding = \"bit\"", "no encoding"),
        ("group = 2\n[[partition]]\ngroups = [[1]]", "not both"),
    ] {
        Sandbox::new().refuses(&format!("{PROBLEM}[dynamic]\n{dynamic}"), &[word]);
    }
    Sandbox::new().refuses(&Tiles::blank_first(8, 8).spec("[dynamic]\ngroup = 4"), &["too large", "quadruples"]);
}

#[test]
fn a_bad_problem_is_refused_with_its_place_and_cause() {
    let (sandbox, good) = (Sandbox::new(), format!("{PROBLEM}[[partition]]\ngroups = [[1]]\nreflect = true"));
    for (old, new, words) in [
        ("width", "widht", &["3:1", "did you mean `width`"][..]),
        ("kind", "knid", &["2:1", "`kind`", "knid"]),
        ("width = 3", "width = 9", &["3:9", "from 2 to 8"]),
        ("\"tiles\"", "\"tile\"", &["did you mean \"tiles\""]),
        ("goal = \"blank-first\"", "", &["needs `goal`"]),
        ("\"blank-first\"", "[[0, 1, 2], [3, 4, 5], [6, 7, 7]]", &["5:8", "no permutation", "tile 7 stands twice"]),
        ("\"blank-first\"", "[[0, 1, 2], [3, 4, 5], [6, 7, 900]]", &["no permutation", "900"]),
        ("\"blank-first\"", "[[0, 1, 2], [3, 4], [5, 6, 7, 8]]", &["5:20", "2 cells"]),
        ("\"blank-first\"", "[[1, 0, 2], [3, 4, 5], [6, 7, 8]]", &["8:11", "diagonal"]),
        ("width = 3", "width = 4", &["8:11", "square"]),
    ] {
        sandbox.refuses(&good.replace(old, new), words);
    }
    assert!(!sandbox.store().exists());
    sandbox.run(&["build", "absent.toml"]).fails(2, &["absent.toml"]);
}

#[test]
fn a_value_that_does_not_fit_a_nibble_leaves_not_even_the_tables_that_did() {
    let partitions =
        "[[partition]]\ngroups = [[1]]\n[[partition]]\ngroups = [\"1-9\"]\n[tables]\nencoding = \"nibble\"";
    Sandbox::new()
        .refuses(&Tiles::blank_first(5, 2).spec(partitions), &["bad.toml:11:12", "nibble", "tiles 1-9", "\"byte\""]);
}

#[test]
fn a_table_too_large_is_refused_with_the_size_it_needs() {
    let sandbox = Sandbox::new();
    for (side, group, words) in [
        (5, "1-11", ["too large", "TB of memory"]),
        (8, "1-63", ["too large", "needs at least"]),
        (8, "1-9", ["too large", "PB"]),
    ] {
        sandbox
            .refuses(&Tiles::blank_first(side, side).spec(&format!("[[partition]]\ngroups = [\"{group}\"]")), &words);
    }
    sandbox
        .run(&["build", &shipped("eight-4-4"), &shipped("fifteen-7-8"), "--memory", "20MB"])
        .fails(2, &["--memory allows 20.0 MB"]);
    sandbox.write("huge.toml", Tiles::blank_first(5, 5).spec("[[partition]]\ngroups = [\"1-12\"]"));
    sandbox.run(&["build", "huge.toml", "--memory", "9999999TB"]).fails(2, &["PB of disk"]);
    assert!(!sandbox.store().exists());
}
