//! Shows what the library logs, such as the likely mistakes in a shader.

struct Logger;

impl log::Log for Logger {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.target().starts_with("glowline")
    }

    fn log(&self, record: &log::Record) {
        if self.enabled(record.metadata()) {
            let (level, text) = (record.level(), record.args().to_string());
            eprintln!("{level}: {}", text.trim_start_matches("warning: "));
        }
    }

    fn flush(&self) {}
}

pub fn start() {
    if log::set_logger(&Logger).is_ok() {
        log::set_max_level(log::LevelFilter::Warn);
    }
}
