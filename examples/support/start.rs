//! Where an example's clock starts.

use super::App;

impl App {
    /// Starts the clock where there is something to see, unless `--time` says where.
    pub fn starting_at(mut self, seconds: f64) -> Self {
        if !std::env::args_os().any(|word| word.to_string_lossy().starts_with("--time")) {
            self.args.time = seconds;
        }
        self
    }
}
