//! Tells the user how a run is going: a bar on a terminal, a line now and then in a log.

use std::time::{Duration, Instant};

use super::{Due, ModelRun, Observer};
use crate::console;
use crate::error::Result;
use crate::simulation::{self, Simulation};

/// Lines in a log come ever further apart, from the first of these gaps to the second.
const LOG_GAPS: [Duration; 2] = [Duration::from_secs(1), Duration::from_secs(300)];
const WIDEST_BAR: usize = 30;
const CLEAR_LINE: &str = "\r\x1b[K";

pub struct Progress {
    name: &'static str,
    /// The step at which this job began, and the last.
    steps: [u64; 2],
    start: Instant,
    next_line: Duration,
    on_terminal: bool,
    bar_is_shown: bool,
    warned: Vec<String>,
}

impl Progress {
    pub fn new(model: &Simulation) -> Self {
        let last_step = simulation::estimate(model.kind, &model.case).steps;
        Self {
            name: model.kind.name(),
            steps: [model.history.step(), last_step],
            start: Instant::now(),
            next_line: LOG_GAPS[0],
            on_terminal: console::shows_progress() && console::terminal_width().is_some(),
            bar_is_shown: false,
            warned: Vec::new(),
        }
    }

    fn update(&mut self, model: &Simulation) {
        let elapsed = self.start.elapsed();
        // The first step says little about the rest.
        if elapsed < LOG_GAPS[0] / 5 || (!self.on_terminal && elapsed < self.next_line) {
            return;
        }
        let steps = [self.steps[0], model.history.step(), self.steps[1]];
        let [first, now, last] = steps.map(|step| model.model.work_until(step));
        // Steps that have been shortened for a free plate add to the work.
        let lag = model.case.clock(model.kind).time_at(model.history.step()) / model.time();
        let last = last * lag;
        let done = (now / last).min(1.0);
        let left = elapsed.as_secs_f64() * (last - now).max(0.0) / (now - first);
        let state = format!(
            "{:3.0}%  t = {:.3} of {:.3}  {}{} left",
            (100.0 * done).floor(),
            model.time(),
            model.end_time(),
            if model.case.settle > 0.0 {
                "at most "
            } else {
                ""
            },
            console::duration(left),
        );
        if self.on_terminal {
            self.draw_bar(done, &state);
        } else {
            console::say(&format!("{}: {state}", self.name));
            self.next_line = elapsed + (elapsed / 2).clamp(LOG_GAPS[0], LOG_GAPS[1]);
        }
    }

    /// Takes the bar off the screen, so that a message can have its line.
    fn clear(&mut self) {
        if std::mem::take(&mut self.bar_is_shown) {
            console::print(CLEAR_LINE).ok();
        }
    }

    fn draw_bar(&mut self, done: f64, state: &str) {
        // A line that wrapped could not be drawn over.
        let room = console::terminal_width().unwrap_or(80) - 1;
        let width = WIDEST_BAR.min(room.saturating_sub(self.name.len() + state.len() + 4));
        let filled = "#".repeat((done * width as f64) as usize);
        let mut line = format!("{} [{filled:-<width$}] {state}", self.name);
        line.truncate(room);
        console::print(&format!("{CLEAR_LINE}{line}")).ok();
        self.bar_is_shown = true;
    }
}

impl Observer for Progress {
    fn observe(&mut self, run: &mut ModelRun, due: Due) -> Result<()> {
        if due.refresh {
            self.update(&run.simulation);
        }
        let doubts = if due.checkpoint {
            run.simulation.step_warnings()
        } else {
            Vec::new()
        };
        // A warning's figures may move as the run goes on, which is news only at the end.
        if due.is_last() || doubts.len() > self.warned.len() {
            self.clear();
            let news = doubts.iter().filter(|text| !self.warned.contains(text));
            news.for_each(|text| log::warn!("{}: {text}", self.name));
            self.warned = doubts;
        }
        Ok(())
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
