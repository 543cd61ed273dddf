//! Every command and flag of each release is still taken. The parser is asked, not the help's
//! text, so a flag may live on as a hidden alias.

use std::collections::BTreeSet;

use crate::support::Sandbox;

#[test]
fn the_releases_commands_and_flags_are_still_there() {
    let sandbox = Sandbox::new();
    let lists = [include_str!("../release/flags.txt"), include_str!("../release/0.2.0/flags.txt")];
    let lines = lists.iter().flat_map(|list| list.lines());
    let usages: BTreeSet<&str> = lines.filter(|line| !line.starts_with('#')).collect();
    assert!(usages.len() > 200);
    for usage in usages {
        let mut words: Vec<&str> = usage.split(' ').collect();
        let takes_value = words.pop_if(|word| word.starts_with('<')).is_some();
        // This stops the command from running, but only once the words before it have been accepted. A missing
        // value stops it too, and some flags would take `--help` as their value.
        if usage != "help" && !takes_value {
            words.push("--help");
        }
        let run = sandbox.run(&words);
        if takes_value {
            assert!(run.stderr.contains("a value is required"), "`{usage}` takes no value: {}", run.stderr);
        } else {
            assert_eq!(run.status, Some(0), "`{usage}` is refused: {}", run.stderr);
        }
    }
}
