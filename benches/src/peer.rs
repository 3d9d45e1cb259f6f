//! Movit or libplacebo, in a process of its own that draws a 1080p frame when it is told to.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

use crate::Result;

const NEEDS: &str = "this benchmark needs C and C++ compilers, pkg-config, Movit and libplacebo \
                     (Debian's libmovit-dev and libplacebo-dev)";

pub struct Peer {
    process: Child,
}

fn config(library: &str, options: &[&str]) -> Result<String> {
    match Command::new("pkg-config")
        .args(options)
        .arg(library)
        .output()
    {
        Ok(output) if output.status.success() => Ok(String::from_utf8(output.stdout)?),
        _ => Err(NEEDS.into()),
    }
}

impl Peer {
    /// Builds that library's side from `peers`, starts it with these arguments, and gives it the frame.
    pub fn start(library: &str, args: &[&str], frame: &[u8]) -> Result<Peer> {
        let program = std::env::current_exe()?.with_file_name(format!("{library}-side"));
        let (compiler, extension) = if library == "movit" {
            ("c++", "cpp")
        } else {
            ("cc", "c")
        };
        let mut compiler = Command::new(compiler);
        compiler
            .arg(format!(
                "{}/peers/{library}.{extension}",
                env!("CARGO_MANIFEST_DIR")
            ))
            .arg(format!(
                "-DSHADER_DIR=\"{}\"",
                config(library, &["--variable=shaderdir"])?.trim()
            ))
            .args(config(library, &["--cflags", "--libs"])?.split_whitespace())
            .args(["-lepoxy", "-o"])
            .arg(&program);
        if !compiler.status().is_ok_and(|status| status.success()) {
            return Err(NEEDS.into());
        }
        let process = Command::new(program)
            .args(args)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let mut peer = Peer { process };
        peer.ask(frame, &mut [])?;
        Ok(peer)
    }

    fn ask(&mut self, order: &[u8], answer: &mut [u8]) -> Result {
        self.process
            .stdin
            .as_mut()
            .ok_or("no pipe")?
            .write_all(order)?;
        Ok(self
            .process
            .stdout
            .as_mut()
            .ok_or("no pipe")?
            .read_exact(answer)?)
    }

    /// Draws a frame, and waits for it.
    pub fn draw(&mut self) -> Result {
        self.ask(b"d", &mut [0])
    }

    pub fn read(&mut self, length: usize) -> Result<Vec<u8>> {
        let mut pixels = vec![0; length];
        self.ask(b"r", &mut pixels)?;
        Ok(pixels)
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        // Waiting closes its input, at which it ends.
        let _ = self.process.wait();
    }
}
