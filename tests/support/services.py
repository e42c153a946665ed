"""Real Redis, PostgreSQL and nginx on loopback. Each can be stopped and started again in a test."""

import itertools
import os
import shutil
import signal
import socket
import ssl
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg
import pytest

from tests.support.servers import ROOT, free_port, need, wait_until

IS_ROOT = hasattr(os, "geteuid") and os.geteuid() == 0


def program(name):
    """Debian keeps PostgreSQL's server programs, and nginx, off a user's PATH."""
    folders = [os.environ["PATH"], "/usr/sbin", *map(str, Path("/usr/lib/postgresql").glob("*/bin"))]
    path = shutil.which(name, path=os.pathsep.join(folders))
    need(path, name)
    return path


class Service:
    stop_signal = signal.SIGTERM
    user = None

    def __init__(self):
        self.port = free_port()
        # Not pytest's tmp_path, which another user cannot enter.
        self.folder = Path(tempfile.mkdtemp(prefix="sspgame-service-"))
        self.process = None

    def start(self):
        with (self.folder / "log").open("ab") as log:
            self.process = subprocess.Popen(
                self.command(), cwd=self.folder, user=self.user, stdout=log, stderr=log
            )
        wait_until(self._is_up)

    def stop(self):
        if self.process:
            self.process.send_signal(self.stop_signal)
            self.process.wait()

    @contextmanager
    def outage(self):
        self.stop()
        try:
            yield
        finally:
            self.start()

    def connect(self):
        return socket.create_connection(("127.0.0.1", self.port))

    def _is_up(self):
        assert self.process.poll() is None, (self.folder / "log").read_text()
        try:
            self.connect().close()
        except (OSError, psycopg.OperationalError):
            return False
        return True

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.stop()
        shutil.rmtree(self.folder)


class Redis(Service):
    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"

    def command(self):
        return [program("redis-server"), "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]


class Postgres(Service):
    PASSWORD = "a-throwaway-password"
    stop_signal = signal.SIGINT  # ends open connections, where SIGTERM would wait for them
    user = "nobody" if IS_ROOT else None  # it refuses to run as root

    def __init__(self):
        initdb = program("initdb")
        super().__init__()
        self._numbers = itertools.count(1)
        (self.folder / "password").write_text(self.PASSWORD)
        if self.user:
            shutil.chown(self.folder, self.user)
            shutil.chown(self.folder / "password", self.user)
        options = [
            "--username=game",
            "--pwfile=password",
            "--auth=scram-sha-256",
            "--encoding=UTF8",
            "--no-locale",
        ]
        subprocess.run(
            [initdb, *options, "--no-sync", "data"],
            cwd=self.folder,
            user=self.user,
            check=True,
            capture_output=True,
        )

    def command(self):
        return [program("postgres"), "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", "", "-F"]

    def url(self, name):
        return f"postgres://game:{self.PASSWORD}@127.0.0.1:{self.port}/{name}"

    def connect(self):
        return psycopg.connect(self.url("postgres"), autocommit=True)

    def new_database(self):
        """The DATABASE_URL of an empty database."""
        name = f"game_{next(self._numbers)}"
        with self.connect() as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)


class Nginx(Service):
    """deploy/nginx.conf with only its ports, name and file paths changed, and a self-signed certificate."""

    def __init__(self):
        openssl = program("openssl")
        super().__init__()
        self.url = f"https://127.0.0.1:{self.port}"
        self.certificate = self.folder / "fullchain.pem"
        key = [
            "-newkey",
            "ec",
            "-pkeyopt",
            "ec_paramgen_curve:prime256v1",
            "-nodes",
            "-keyout",
            "privkey.pem",
        ]
        name = ["-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1"]
        command = [openssl, "req", "-x509", *key, *name, "-out", self.certificate]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)
        self.tls = ssl.create_default_context(cafile=self.certificate)
        self.folder.chmod(0o755)

    def in_front_of(self, *servers):
        site = (ROOT / "deploy" / "nginx.conf").read_text()
        for old, new in {
            "server 127.0.0.1:8000;": " ".join(f"server 127.0.0.1:{server.port};" for server in servers),
            "listen 80;": f"listen 127.0.0.1:{free_port()};",
            "listen 443 ": f"listen 127.0.0.1:{self.port} ",
            "/etc/letsencrypt/live/game.example.org": str(self.folder),
            "/var/log/nginx": str(self.folder),
        }.items():
            assert old in site
            site = site.replace(old, new)
        scratch = "".join(
            f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        (self.folder / "nginx.conf").write_text(
            f"daemon off; pid nginx.pid; events {{}} http {{ access_log off; {scratch}\n{site} }}"
        )
        return self

    def command(self):
        return [program("nginx"), "-p", self.folder, "-c", "nginx.conf", "-e", "stderr"]


@pytest.fixture(scope="session")
def redis():
    """`Server(folder, REDIS_URL=redis.url)`"""
    with Redis() as service:
        yield service


@pytest.fixture(scope="session")
def postgres():
    """`Server(folder, DATABASE_URL=postgres.new_database())`"""
    with Postgres() as service:
        yield service
