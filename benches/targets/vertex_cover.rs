use crate::measure::Target::{self, AtLeast, AtMost};
use crate::measure::{Cost, median, once, report};
use crate::support::Sandbox;
use crate::support::graphs::Plain;

pub fn run() {
    let sandbox = Sandbox::new();
    let cover = |threads| once(&mut sandbox.command(&["cover", "g.col", "--threads", threads]));
    let (mut baseline, mut one, mut two) = (0.0, 0.0, 0.0);
    for seed in 1..=3 {
        let graph = Plain::generated(&format!("random --vertices 200 --degree 16 --seed {seed}"));
        sandbox.write("g.col", graph.dimacs());
        let size = graph.check(&sandbox.json(&["cover", "g.col"])[0]["cover"]);
        baseline += Cost::of(|| assert_eq!(graph.colouring_search(), size)).seconds / 3.0;
        (one, two) = (one + cover("1").seconds / 3.0, two + cover("2").seconds / 3.0);
    }
    report("200 vertices of mean degree 16, the mean of three graphs", two, "s", Target::None);
    report("  on one thread, faster than the colouring branch-and-bound by", baseline / one, "times", AtLeast(3.0));

    let generated = |arguments: &str| {
        sandbox.write("g.col", sandbox.run(&Vec::from_iter(arguments.split(' '))).ok().stdout);
        median(|| cover("2"))
    };
    report("a Delaunay graph of 400 vertices", generated("graph delaunay --vertices 400").seconds, "s", AtMost(10.0));
    let small = generated("graph random --degree 2.5 --vertices 1000000");
    report("a million vertices of mean degree 2.5", small.seconds, "s", AtMost(10.0));
    report("  peak memory", small.peak_megabytes, "MB", Target::None);
    let large = generated("graph random --degree 2.5 --vertices 10000000");
    report("  ten million take longer by", large.seconds / small.seconds, "times", AtMost(15.0));
    report("  and more memory by", large.peak_megabytes / small.peak_megabytes, "times", AtMost(11.0));
}
