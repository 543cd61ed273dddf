//! A cactus plot in SVG: for each heuristic, the count of instances that each took at most so long.

use maud::{Markup, html};

use super::results::Row;
use crate::terminal::printable;

// The edges of the area that has the curves, in pixels.
const LEFT: f64 = 80.0;
const RIGHT: f64 = 620.0;
const TOP: f64 = 20.0;
const BOTTOM: f64 = 340.0;

const WIDTH: f64 = 660.0;
const LEGEND_TOP: f64 = BOTTOM + 70.0;
const LEGEND_LINE: f64 = 20.0;
const GRID_COLOUR: &str = "#ddd";

/// Okabe and Ito's, which colour-blind readers can tell apart. Dashes tell the curves apart in print.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"];
const DASHES: [&str; 4] = ["none", "8 3", "2 3", "8 3 2 3"];

/// A shorter time is drawn as this one, since the axis of time is logarithmic.
const LEAST_SECONDS: f64 = 1e-6;
const MOST_COUNT_TICKS: usize = 10;

struct Axes {
    /// The axis of time goes from 10^`first_power` seconds to 10^`last_power`.
    first_power: i32,
    last_power: i32,
    instances: usize,
}

impl Axes {
    fn around(rows: &[Row]) -> Self {
        let mut axes = Self { first_power: i32::MAX, last_power: i32::MIN, instances: 0 };
        for row in rows {
            axes.instances = axes.instances.max(row.attempts.len());
            for attempt in &row.attempts {
                let power = attempt.seconds.max(LEAST_SECONDS).log10().floor() as i32;
                axes.first_power = axes.first_power.min(power);
                axes.last_power = axes.last_power.max(power + 1);
            }
        }
        axes
    }

    fn x(&self, seconds: f64) -> f64 {
        let decades = seconds.max(LEAST_SECONDS).log10() - f64::from(self.first_power);
        to_tenth(LEFT + (RIGHT - LEFT) * decades / f64::from(self.last_power - self.first_power))
    }

    fn y(&self, solved: usize) -> f64 {
        to_tenth(BOTTOM - (BOTTOM - TOP) * solved as f64 / self.instances as f64)
    }

    /// The count of instances between two lines of the grid: 1, 2 or 5 times a power of ten.
    fn count_step(&self) -> usize {
        let mut power = 1;
        loop {
            for step in [power, 2 * power, 5 * power] {
                if self.instances <= step * MOST_COUNT_TICKS {
                    return step;
                }
            }
            power *= 10;
        }
    }

    fn draw(&self) -> Markup {
        html! {
            @for power in self.first_power..=self.last_power {
                @let seconds = 10_f64.powi(power);
                @let decimals = power.min(0).unsigned_abs() as usize;
                @let x = self.x(seconds);
                line x1=(x) x2=(x) y1=(TOP) y2=(BOTTOM) stroke=(GRID_COLOUR) {}
                text x=(x) y=(BOTTOM + 18.0) text-anchor="middle" { (format!("{seconds:.decimals$}")) }
            }
            @for solved in (0..=self.instances).step_by(self.count_step()) {
                @let y = self.y(solved);
                line x1=(LEFT) x2=(RIGHT) y1=(y) y2=(y) stroke=(GRID_COLOUR) {}
                text x=(LEFT - 8.0) y=(y + 4.0) text-anchor="end" { (solved) }
            }
            text x=((LEFT + RIGHT) / 2.0) y=(BOTTOM + 42.0) text-anchor="middle" { "seconds for an instance" }
            text transform="rotate(-90)" x=(-(TOP + BOTTOM) / 2.0) y="20" text-anchor="middle" {
                "instances solved, of " (self.instances)
            }
        }
    }

    /// The path of a curve that rises by one at the time of each solved instance.
    fn staircase(&self, row: &Row) -> String {
        let solved = row.attempts.iter().filter(|attempt| attempt.is_solved());
        let mut steps = Vec::from_iter(solved.map(|attempt| self.x(attempt.seconds)));
        steps.sort_by(f64::total_cmp);
        let mut path = format!("M{LEFT} {BOTTOM}");
        for (number, x) in steps.iter().enumerate() {
            // Steps at one place are drawn as one, so that the file stays small for any count of instances.
            if steps.get(number + 1) != Some(x) {
                path += &format!("H{x}V{}", self.y(number + 1));
            }
        }
        path + &format!("H{RIGHT}")
    }
}

fn to_tenth(pixels: f64) -> f64 {
    (pixels * 10.0).round() / 10.0
}

/// There must be at least one row.
pub fn solved_against_time(rows: &[Row]) -> String {
    let axes = Axes::around(rows);
    let height = LEGEND_TOP + LEGEND_LINE * rows.len() as f64;
    let picture = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(WIDTH) height=(height) viewBox={ "0 0 " (WIDTH) " " (height) }
            font-family="sans-serif" font-size="13" {
            title { "Instances solved against time" }
            rect width="100%" height="100%" fill="white" {}
            (axes.draw())
            @for (number, row) in rows.iter().enumerate() {
                @let y = LEGEND_TOP + LEGEND_LINE * number as f64;
                @let colour = COLOURS[number % COLOURS.len()];
                g fill="none" stroke=(colour) stroke-width="2" stroke-dasharray=(DASHES[number % DASHES.len()]) {
                    path d=(axes.staircase(row)) {}
                    line x1=(LEFT) x2=(LEFT + 36.0) y1=(y) y2=(y) {}
                }
                text x=(LEFT + 44.0) y=(y + 4.0) { (printable(&row.name)) }
            }
        }
    };
    picture.into_string() + "\n"
}
