use crate::support::{ROOT, Sandbox};

#[test]
fn the_released_store_is_fetched_and_proved_and_its_specs_give_its_ids() {
    let sandbox = Sandbox::new();
    let names = sandbox.json(&["fetch", &format!("{ROOT}/crates/loader/tests/store")]);
    assert!(names.len() > 20);
    assert_eq!(sandbox.json(&["verify", "--deep"]).len(), names.len());
    sandbox.write("g.txt", "1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n4 5\n5 6\n");
    sandbox.write("named.csv", "from,to\nAda,Bo\nBo,Cy\nCy,Ada\nCy,Zoë K.\nEd,Ed\n");
    for database in names {
        let spec = std::fs::read_to_string(sandbox.store().join(format!("{}.toml", database["id"].as_str().unwrap())));
        sandbox.write("again.toml", spec.unwrap());
        assert_eq!(sandbox.json(&["build", "again.toml", "--force"])[0]["id"], database["id"]);
    }
}

#[test]
fn the_store_of_format_2_is_signed_and_proved_and_its_specs_give_its_ids() {
    let sandbox = Sandbox::new();
    let store = format!("{ROOT}/crates/loader/tests/store-2");
    let names = sandbox.json(&["fetch", &store, "--key", &format!("{store}/2CD97A7BBA276C61.pub")]);
    assert_eq!((names.len(), sandbox.json(&["verify", "--deep"]).len()), (8, 8));
    // Its stages were published too, so none is built.
    assert_eq!(sandbox.feed(&["solve", "pieces-staged", "--fast"], "L R").ok().stderr, "");
    assert_eq!(sandbox.json(&["list", "--all"]).len(), 8);
    for database in names.iter().filter(|database| !database["name"].as_str().unwrap().contains('+')) {
        let spec = std::fs::read_to_string(format!("{store}/{}.toml", database["id"].as_str().unwrap()));
        assert_eq!(Sandbox::new().build("again", &spec.unwrap())["id"], database["id"]);
    }
}

#[test]
fn the_store_of_format_3_is_proved_and_its_specs_give_its_ids() {
    let sandbox = Sandbox::new();
    let store = format!("{ROOT}/crates/loader/tests/store-3");
    let names = sandbox.json(&["fetch", &store]);
    assert_eq!((names.len(), sandbox.json(&["verify", "--deep"]).len()), (10, 10));
    for database in names {
        let spec = std::fs::read_to_string(format!("{store}/{}.toml", database["id"].as_str().unwrap()));
        assert_eq!(Sandbox::new().build("again", &spec.unwrap())["id"], database["id"]);
    }
}
