//! A user's package, compiled against the very libraries that this test was built with.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::OnceLock;

use serde_json::Value;

pub struct Package(tempfile::TempDir);

/// The files of glowline and of its macro.
fn libraries() -> &'static [PathBuf; 2] {
    static FOUND: OnceLock<[PathBuf; 2]> = OnceLock::new();
    FOUND.get_or_init(|| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([
            "test",
            "--no-run",
            "--test",
            "typed",
            "--message-format=json",
        ]);
        let listed = passed(
            cargo
                .current_dir(env!("CARGO_MANIFEST_DIR"))
                .output()
                .unwrap(),
        );
        let built: Vec<Value> = listed
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect();
        // The macro has a glowline of its own, with no features.
        let is_core =
            |one: &Value| one["target"]["kind"][0] == "lib" && one["features"][0].is_null();
        [("glowline", "lib"), ("glowline_macros", "proc-macro")].map(|(name, kind)| {
            let is_it = |one: &&Value| {
                one["target"]["name"] == name && one["target"]["kind"][0] == kind && !is_core(one)
            };
            built.iter().find(is_it).unwrap()["filenames"][0]
                .as_str()
                .unwrap()
                .into()
        })
    })
}

/// What a process printed, which must have succeeded.
#[track_caller]
pub fn passed(output: Output) -> String {
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

impl Package {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let package = Self(tempfile::tempdir().unwrap());
        files
            .iter()
            .for_each(|(name, text)| package.write(name, text));
        package
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        let path = self.folder().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    /// Compiles `main.rs` as Cargo would.
    pub fn compile(&self, options: &[&str]) -> Output {
        let [glowline, macros] = libraries();
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc
            .args(["main.rs", "--edition=2024", "-Dwarnings"])
            .args(options);
        rustc.arg(format!(
            "-Ldependency={}",
            macros.parent().unwrap().display()
        ));
        rustc.arg(format!("--extern=glowline={}", glowline.display()));
        rustc.arg(format!("--extern=glowline_macros={}", macros.display()));
        rustc
            .env("CARGO_MANIFEST_DIR", self.folder())
            .env("CARGO_PKG_NAME", "user");
        rustc.current_dir(self.folder()).output().unwrap()
    }

    /// What the compiler says against it.
    pub fn errors(&self) -> String {
        String::from_utf8(self.compile(&["--emit=metadata"]).stderr).unwrap()
    }

    /// Builds it, runs it from elsewhere, and returns what it printed.
    pub fn run(&self, options: &[&str]) -> String {
        passed(self.compile(options));
        passed(
            Command::new(self.folder().join("main"))
                .arg(self.folder())
                .output()
                .unwrap(),
        )
    }
}
