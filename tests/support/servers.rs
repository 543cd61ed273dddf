//! Real servers, on loopback, that end with the test.

use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use super::Sandbox;

pub struct Server {
    child: Child,
    pub port: u16,
}

impl Server {
    /// Runs what `command` makes of a free port, and waits until it listens there.
    pub fn start(command: impl FnOnce(u16) -> Command) -> std::io::Result<Self> {
        let port = TcpListener::bind("127.0.0.1:0")?.local_addr()?.port();
        let (server, start) =
            (Self { child: command(port).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?, port }, Instant::now());
        while TcpStream::connect(("127.0.0.1", port)).is_err() {
            assert!(start.elapsed() < Duration::from_secs(60), "the server did not start");
            std::thread::sleep(Duration::from_millis(50));
        }
        Ok(server)
    }

    /// nginx, serving the sandbox's `site`; over TLS with its `host.pem` and `host.key` if `secure`.
    pub fn nginx(sandbox: &Sandbox, secure: bool) -> std::io::Result<Self> {
        Self::start(|port| {
            let tls = if secure { " ssl; ssl_certificate host.pem; ssl_certificate_key host.key" } else { "" };
            let temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
                .map(|kind| format!("{kind}_temp_path nginx;"))
                .concat();
            let server = format!(
                "access_log off; sendfile on; {temporary} server {{ listen 127.0.0.1:{port}{tls}; root site; }}"
            );
            sandbox.write(
                &format!("{port}.conf"),
                format!("daemon off; master_process off; pid {port}.pid; events {{}} http {{ {server} }}"),
            );
            let mut nginx = Command::new("nginx");
            nginx.args(["-e", "stderr", "-c", &format!("{port}.conf"), "-p"]).arg(sandbox.path(""));
            nginx
        })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// Open MPI's launcher, for ranks on this machine that talk over shared memory and loopback alone.
pub fn mpirun(sandbox: &super::Sandbox, ranks: usize) -> Command {
    let mut command = Command::new("mpirun");
    command.args(["--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-n", &ranks.to_string()]);
    for (key, value) in [
        ("pml", "ob1"),
        ("btl", "self,vader"),
        ("oob_tcp_if_include", "lo"),
        ("btl_vader_single_copy_mechanism", "none"),
    ] {
        command.args(["--mca", key, value]);
    }
    command.current_dir(sandbox.path("")).env_remove("PDBFORGE_STORE");
    command
}
