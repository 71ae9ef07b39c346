"""Starts servers on the loopback interface, and talks to them."""

import http.client
import json
import os
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 600  # seconds


def tool(variable: str) -> Path:
    """Returns the installation that an environment variable names, as .ci/run sets it."""
    if variable not in os.environ:
        raise SystemExit(f"{variable} is not set; .ci/run shows how to install what it names")
    return Path(os.environ[variable])


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


class Server:
    """One connection to a port, which is kept alive."""

    def __init__(self, port: int, pid: int = 0) -> None:
        self.url, self.pid = f"http://127.0.0.1:{port}", pid
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE)

    def send(self, method: str, path: str, body: object = None) -> Any:
        """Sends a body as JSON, or as it is if it is a string, and returns the decoded reply."""
        text = body if body is None or isinstance(body, str) else json.dumps(body)
        try:
            self.connection.request(method, path, text and text.encode(), {"Content-Type": "application/json"})
            reply = self.connection.getresponse()
        except OSError:
            self.connection.close()
            raise
        content = reply.read()
        if reply.status >= http.HTTPStatus.BAD_REQUEST:
            raise OSError(f"{method} {path}: {reply.status}: {content[:500]!r}")
        return json.loads(content)

    def cpu(self) -> float:
        """Returns the seconds of CPU time that the server's process has used. Only Linux tells."""
        user, system = Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


@contextmanager
def running(command: Sequence[str | Path], port: int, ready_path: str, **options: Any) -> Iterator[Server]:
    """Runs a server, which is ready once a GET of the path succeeds. The options are those of Popen."""
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=log, stderr=log, **options)
        try:
            server, deadline = Server(port, process.pid), time.monotonic() + PATIENCE
            while process.poll() is None and time.monotonic() < deadline:
                with suppress(OSError):
                    server.send("GET", ready_path)
                    break
                time.sleep(0.2)
            else:
                log.seek(0)
                raise SystemExit(f"{command[0]} did not start:\n{log.read()}")
            yield server
        finally:
            process.kill()
            process.communicate()


@contextmanager
def workspace() -> Iterator[Path]:
    """Gives a temporary folder with the programs trainer and serve, which OpenSearch's own user may enter."""
    with tempfile.TemporaryDirectory(prefix="spellrank-stacks-") as name:
        os.chmod(name, 0o711)
        subprocess.run(["go", "build", "-o", name, "./trainer", "./serve"], cwd=ROOT, check=True)
        yield Path(name)


def train(folder: Path, model: Path, *flags: str | Path) -> None:
    done = subprocess.run(
        [folder / "trainer", "train", "--lang", "en", "--out", model, *flags],
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode:
        raise SystemExit(done.stderr)


@contextmanager
def spellrank(folder: Path, upstream: Server | None, *flags: str | Path) -> Iterator[tuple[Server, Server]]:
    """Runs serve, and gives its own port and, with an upstream, the gateway's."""
    port, gateway_port = free_port(), free_port()
    command = [folder / "serve", "--addr", f"127.0.0.1:{port}", *flags]
    if upstream:
        command += ["--upstream", upstream.url, "--gateway-addr", f"127.0.0.1:{gateway_port}", "--autocorrect"]
    with running(command, port, "/healthz") as server:
        yield server, Server(gateway_port)
