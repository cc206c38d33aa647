//! Markdown tables, printed a row at a time so that an interrupted run still shows its results.

use crate::process::{Cost, Runner};
use anyhow::Result;

/// The columns that [`Series::measure`] fills.
pub const COSTS: &str = "time | growth | memory | steps | growth | switches | vs cat";

pub fn begin(title: &str, about: &str, columns: &str) {
    let rule = "---|".repeat(columns.split('|').count());
    println!("\n### {title}\n\n{about}\n\n| {columns} |\n|{rule}");
}

pub fn row(cells: &[&dyn std::fmt::Display]) {
    cells.iter().for_each(|cell| print!("| {cell} "));
    println!("|");
}

/// A name as code, with the bars that graph6 may hold kept from ending its cell.
pub fn code(text: &str) -> String {
    let text = text.replace('|', "\\|");
    if text.contains('`') { format!("`` {text} ``") } else { format!("`{text}`") }
}

/// Three significant digits, or all those before the point.
pub fn figure(value: f64) -> String {
    let decimals = if value > 0.0 { (2.0 - value.log10().floor()).clamp(0.0, 4.0) } else { 0.0 };
    format!("{value:.*}", decimals as usize)
}

pub fn seconds(value: f64) -> String {
    if value < 1.0 { format!("{} ms", figure(value * 1e3)) } else { format!("{} s", figure(value)) }
}

pub fn megabytes(value: f64) -> String {
    format!("{value:.0} MB")
}

pub fn ratio(value: f64, base: f64) -> String {
    if base > 0.0 { format!("×{}", figure(value / base)) } else { String::new() }
}

/// Measurements of one job over several seeds. A run that was stopped counts as infinite.
pub struct Spread(Vec<f64>);

impl Spread {
    pub fn new(mut values: Vec<f64>) -> Self {
        values.sort_by(f64::total_cmp);
        Self(values)
    }

    pub fn median(&self) -> Option<f64> {
        self.0.get(self.0.len() / 2).copied()
    }

    /// The cells for the median and the worst.
    pub fn cells(&self, show: impl Fn(f64) -> String) -> String {
        let cell = |value: f64| if value.is_finite() { show(value) } else { "stopped".into() };
        let shown = [self.median(), self.0.last().copied()];
        shown.map(|value| value.map(cell).unwrap_or_default()).join(" | ")
    }
}

/// The cells for the median and the worst of some times.
pub fn spread(times: Vec<f64>) -> String {
    Spread::new(times).cells(seconds)
}

/// One job at growing sizes.
#[derive(Default)]
pub struct Series {
    /// The last tool of the pipeline that the time is compared with; `slp-cat` if none.
    yardstick: Option<&'static str>,
    /// The time and the steps at the size before.
    previous: (f64, f64),
}

impl Series {
    /// A series whose last column is against `slp-reduce`.
    pub fn against_reduction() -> Self {
        Self { yardstick: Some("slp-reduce"), ..Self::default() }
    }

    /// Runs the pipeline that ends in `tool` into the file `result`.
    /// Gives the cells of [`COSTS`], and the cost unless a cap was reached.
    pub fn measure(
        &mut self,
        runner: &Runner,
        pipeline: impl Fn(&str) -> String,
        tool: &str,
    ) -> Result<(String, Option<Cost>)> {
        let cost = match runner.best(&pipeline(tool), "result")? {
            Ok(cost) => cost,
            Err(cap) => return Ok((format!("{cap} | | | | | |"), None)),
        };
        let yardstick = pipeline(self.yardstick.unwrap_or("slp-cat"));
        let floor = runner.best(&yardstick, "copy")?.map_or(0.0, |floor| floor.seconds);
        let steps = cost.stat("steps");
        let cells = [
            seconds(cost.seconds),
            ratio(cost.seconds, self.previous.0),
            megabytes(cost.megabytes),
            steps.to_string(),
            ratio(steps, self.previous.1),
            cost.stat("switches").to_string(),
            ratio(cost.seconds, floor),
        ];
        self.previous = (cost.seconds, steps);
        Ok((cells.join(" | "), Some(cost)))
    }
}
