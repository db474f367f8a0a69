//! What a figure shows, from its pixels.

use tiny_skia::Pixmap;

use super::Sandbox;

const BLUE: [u8; 3] = [20, 100, 185];
pub const ORANGE: [u8; 3] = [235, 120, 20];

pub fn count_pixels(sandbox: &Sandbox, path: &str, wanted: impl Fn([u8; 3]) -> bool) -> usize {
    let image = Pixmap::load_png(sandbox.path(path)).unwrap();
    image
        .pixels()
        .iter()
        .filter(|p| wanted([p.red(), p.green(), p.blue()]))
        .count()
}

/// Whether the figure has a curve of each model, beyond the samples in its legend.
pub fn curves(sandbox: &Sandbox, path: &str) -> [bool; 2] {
    [BLUE, ORANGE].map(|colour| count_pixels(sandbox, path, |pixel| pixel == colour) > 400)
}
