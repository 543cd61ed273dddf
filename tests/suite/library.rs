//! A program builds through the library what the command builds.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use pdbforge::{Builder, ErrorKind, Progress, Spec, TablePlan, Verifier, Watcher};
use serde_json::json;

use crate::support::permutation::Plain;
use crate::support::tiles::Tiles;
use crate::support::{Sandbox, files, graphs, hanoi};

/// A spec for each builder.
fn specs() -> Vec<String> {
    let tiles = Tiles::blank_first(3, 3);
    vec![
        tiles.spec("[[partition]]\ngroups = ['1,2,5', '3,6,7', '4,8']\nreflect = true"),
        tiles.spec("[dynamic]\ngroup = 3"),
        hanoi::split(4, 9, 7, ""),
        graphs::spec("{ model = 'delaunay', vertices = 30 }", 4, "dynamic"),
        Plain::pancakes(6, 2).spec(&[&[0, 1, 2], &[3, 4, 5]]),
    ]
}

/// Notes what it is told, and sets its flag after so many steps.
#[derive(Default)]
struct Recorder {
    tables: Mutex<Vec<TablePlan>>,
    steps: AtomicU64,
    stop_after: Option<u64>,
    flag: Arc<AtomicBool>,
    threads: AtomicU64,
}

impl Watcher for Recorder {
    fn table(&self, table: &TablePlan) -> Box<dyn Progress + '_> {
        self.tables.lock().unwrap().push(table.clone());
        self.threads.store(rayon::current_num_threads() as u64, Relaxed);
        Box::new(self)
    }
}

impl Progress for &Recorder {
    fn advance(&self, _: u64) {
        let calls = self.steps.fetch_add(1, Relaxed) + 1;
        if self.stop_after == Some(calls) {
            self.flag.store(true, Relaxed);
        }
    }
}

#[test]
fn every_kind_has_one_id_from_the_command_in_a_store_and_in_memory() {
    let sandbox = Sandbox::new();
    for text in specs() {
        let id = sandbox.build("h", &text)["id"].as_str().unwrap().to_owned();
        let spec = Spec::parse("h", &text).unwrap();
        let recorder = Recorder::default();
        let builder = Builder::new().threads(3).watcher(&recorder);
        let store = sandbox.path("library");

        let plan = builder.plan(&store, std::slice::from_ref(&spec)).unwrap();
        let built = builder.build(&store, &spec).unwrap();
        assert_eq!(built.id.to_string(), id);
        assert_eq!(built.computed, plan.databases[0].missing);
        assert_eq!(recorder.tables.lock().unwrap().len(), built.computed);
        assert_eq!(recorder.threads.load(Relaxed), 3);
        assert!(recorder.steps.load(Relaxed) > 0);
        assert!(Verifier::new(&pdbforge::store::Store::new(&store)).deep(true).faults(built.id).is_empty());

        let database = builder.build_in_memory(&spec).unwrap();
        assert_eq!(database.id(), built.id);
        for (own, stored) in database.tables().iter().zip(sandbox.open("h").tables()) {
            assert_eq!(own.payload(), stored.payload());
        }
    }
}

#[test]
fn a_spec_is_constructed_from_values() {
    let groups = [[1, 2, 3, 4], [5, 6, 7, 8]];
    let problem = json!({"kind": "tiles", "width": 3, "height": 3, "goal": "blank-first"});
    let spec = Spec::from_value("made", &json!({"problem": problem, "partition": [{"groups": groups}]})).unwrap();
    let written = Spec::parse("written", &Tiles::blank_first(3, 3).spec("[[partition]]\ngroups = ['1-4', '5-8']"));
    let [made, written] = [spec, written.unwrap()].map(|spec| Builder::new().build_in_memory(&spec).unwrap().id());
    assert_eq!(made, written);
}

#[test]
fn a_cancelled_build_of_any_kind_ends_early_and_leaves_no_name_and_no_draft() {
    for text in specs() {
        let sandbox = Sandbox::new();
        let spec = Spec::parse("h", &text).unwrap();
        let whole = Recorder::default();
        Builder::new().watcher(&whole).build_in_memory(&spec).unwrap();

        let recorder = Recorder { stop_after: Some(1), ..Recorder::default() };
        let builder = Builder::new().watcher(&recorder).stop_flag(recorder.flag.clone());
        assert_eq!(builder.build(sandbox.store(), &spec).unwrap_err().kind(), ErrorKind::Cancelled, "{text}");
        assert!(recorder.steps.load(Relaxed) < whole.steps.load(Relaxed), "{text}");
        assert_eq!(files(&sandbox.store()), [] as [&std::path::Path; 0], "{text}");
    }
}

#[test]
fn a_cancelled_build_goes_on_from_its_checkpoints() {
    let sandbox = Sandbox::new();
    let spec = Spec::parse("h", &Tiles::blank_first(4, 3).spec("[[partition]]\ngroups = ['1-6']")).unwrap();
    let recorder = Recorder { stop_after: Some(8), ..Recorder::default() };
    let builder = Builder::new().checkpoint(true);
    let stopped = builder.clone().watcher(&recorder).stop_flag(recorder.flag.clone()).build(sandbox.store(), &spec);
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(files(&sandbox.store()).iter().any(|path| path.extension().unwrap() == "checkpoint"));
    assert_eq!(builder.build(sandbox.store(), &spec).unwrap().id, Builder::new().build_in_memory(&spec).unwrap().id());
}

#[test]
fn errors_say_their_kind() {
    let sandbox = Sandbox::new();
    let overlapping = Tiles::blank_first(3, 3).spec("[[partition]]\ngroups = ['1-4', '4-8']");
    let error = Spec::parse("bad", &overlapping).unwrap_err();
    assert_eq!((error.kind(), error.line_and_column()), (ErrorKind::Spec, Some((7, 18))));
    assert_eq!(Spec::parse("../up", &specs()[0]).unwrap_err().kind(), ErrorKind::Spec);
    assert_eq!(Spec::load(sandbox.path("none.toml")).unwrap_err().kind(), ErrorKind::Spec);

    let large = Spec::shipped("fifteen-7-8").unwrap();
    let tight = Builder::new().memory(1 << 20);
    assert_eq!(tight.build(sandbox.store(), &large).unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(tight.build_in_memory(&large).unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(tight.plan(sandbox.store(), &[large]).unwrap().refusal.unwrap().kind(), ErrorKind::TooLarge);

    let small = Spec::shipped("eight-4-4").unwrap();
    assert_eq!(Builder::new().locked(true).build(sandbox.store(), &small).unwrap_err().kind(), ErrorKind::Locked);
    assert!(files(&sandbox.store()).is_empty());
    sandbox.write("file", "");
    let blocked = Builder::new().build(sandbox.path("file/store"), &small).unwrap_err();
    assert_eq!(blocked.kind(), ErrorKind::Store(pdbforge::loader::ErrorKind::Io));
}
