//! Tools that run in the background while a test acts on them.

use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::Finished;

/// A running command. It is killed if the test fails first.
pub struct Running(Option<Child>);

impl Running {
    pub fn start(mut command: Command) -> Self {
        Self(Some(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()))
    }

    pub fn id(&self) -> u32 {
        self.0.as_ref().unwrap().id()
    }

    /// Waits until `condition` holds or the command has ended.
    pub fn until(mut self, condition: impl Fn() -> bool) -> Self {
        while !condition() && self.0.as_mut().unwrap().try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        self
    }

    /// Sends a signal, such as `TERM`, and waits for the end.
    pub fn signal(mut self, name: &str) -> Finished {
        let child = self.0.as_mut().unwrap();
        if name == "KILL" {
            child.kill().unwrap();
        } else if child.try_wait().unwrap().is_none() {
            send_signal(child.id(), name);
        }
        self.wait()
    }

    pub fn wait(mut self) -> Finished {
        self.0.take().unwrap().wait_with_output().unwrap().into()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(mut child) = self.0.take() {
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}

pub fn send_signal(process: u32, name: &str) {
    let status = Command::new("sh").args(["-c", &format!("kill -s {name} {process}")]).status();
    assert!(status.unwrap().success());
}

/// `command`, run after a line of shell such as `ulimit -f 10`.
pub fn after_shell(line: &str, command: &Command) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{line}; exec \"$@\""), "sh"]);
    shell.arg(command.get_program()).args(command.get_args());
    shell.current_dir(command.get_current_dir().unwrap());
    shell
}
