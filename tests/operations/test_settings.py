"""Settings, forwarded headers, logs, error pages and the doctor's findings."""

import asyncio
import ipaddress
import logging
import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.test import Client
from django.urls import resolve

from game.common.http import client_address
from game.operations import addresses, doctor
from game.players import views
from game.server.gateway import trust_proxies
from game.server.logs import DiscreetFormatter
from sspgame import environment
from tests.support.servers import ROOT, free_port, need


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("SSP_PUBLIC_URL", "game.example.org", environment.public_url),
        ("SSP_PUBLIC_URL", "https://example.org/game", environment.public_url),
        ("SSP_TRUSTED_PROXIES", "nginx", environment.trusted_proxies),
        ("DATABASE_URL", "mysql://game:hunter2@127.0.0.1/game", lambda: environment.database(Path())),
        ("DATABASE_URL", "postgres://game:hunter2/#@127.0.0.1/game", lambda: environment.database(Path())),
        ("DATABASE_URL", "postgres:///game?connect_timeout=soon", lambda: environment.database(Path())),
        ("REDIS_URL", ":hunter2@127.0.0.1", environment.redis_url),
        ("SSP_LOG_LEVEL", "loud", environment.log_level),
        ("SSP_DATA_DIR", f"{__file__}/data", environment.data_dir),
    ],
)
def test_a_bad_variable_is_named_without_its_secrets(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name) as caught:
        read()
    assert "hunter2" not in str(caught.value)


def test_the_public_url_is_spelt_as_an_origin(monkeypatch):
    monkeypatch.setenv("SSP_PUBLIC_URL", "https://Game.Example.org:443/")
    assert environment.public_url() == "https://game.example.org"


@pytest.mark.parametrize(
    ("trusted", "expected"),
    [
        ([], ("127.0.0.1", "http")),
        (["127.0.0.9"], ("127.0.0.1", "http")),
        (["127.0.0.1"], ("127.0.0.2", "https")),
        (["127.0.0.1", "127.0.0.2"], ("127.0.0.3", "https")),
    ],
)
def test_forwarded_headers_count_only_from_trusted_proxies(settings, trusted, expected):
    settings.TRUSTED_PROXIES = list(map(ipaddress.ip_network, trusted))
    seen = []

    async def application(scope, receive, send):
        seen.append((scope["client"][0], scope["scheme"]))

    headers = [(b"x-forwarded-for", b"made-up, 127.0.0.3, 127.0.0.2"), (b"x-forwarded-proto", b"https")]
    scope = {"type": "http", "scheme": "http", "client": ("127.0.0.1", 1), "headers": headers}
    with ThreadPoolExecutor() as pool:  # Playwright may have a loop running on this thread
        pool.submit(asyncio.run, trust_proxies(application)(scope, None, None)).result()
    assert seen == [expected]


def test_one_ipv6_household_counts_as_one_address(rf):
    one, two, other = (
        client_address(rf.get("/", REMOTE_ADDR=address))
        for address in ("2001:db8::1", "2001:db8::2", "2001:db8:1::1")
    )
    assert one == two != other


def test_the_rooms_address_is_preferred_to_a_containers(monkeypatch):
    adapters = {"lo": "127.0.0.1", "docker0": "192.0.2.1", "eth0": "169.254.0.2", "wlan0": "192.0.2.3"}
    entries = {
        name: [SimpleNamespace(family=socket.AF_INET, address=address)] for name, address in adapters.items()
    }
    monkeypatch.setattr(addresses.psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(addresses.psutil, "net_if_stats", dict)
    assert addresses.lan_addresses() == ["192.0.2.3", "192.0.2.1", "169.254.0.2"]


def test_logs_hold_no_secrets(rf):
    request = rf.get("/invitation/s3cret/")
    request.resolver_match = resolve(request.path)
    text = "Error: /invitation/s3cret/ redis://:s3cret@host <Protocol path=b'/ws/s3cret/'> ?code=s3cret&a=1"
    line = DiscreetFormatter().format(logging.makeLogRecord({"name": "any", "msg": text, "request": request}))
    assert "s3cret" not in line
    assert "/invitation/<slug:token>/" in line


def test_errors_are_pages_or_json(db, monkeypatch):
    client = Client(enforce_csrf_checks=True, raise_request_exception=False)
    assert "leads nowhere" in client.get("/nowhere/").text
    assert client.get("/nowhere/", headers={"Accept": "application/json"}).json()["code"] == "not_found"
    assert "reload it" in client.post("/logout/").text
    assert "SSP_PUBLIC_URL" in client.get("/", headers={"Host": "example.org"}).text
    monkeypatch.setattr(views, "posted", None)
    crash = client.get("/login/")
    assert (crash.status_code, "sprung a leak" in crash.text) == (500, True)
    assert "default-src 'self'" in crash["Content-Security-Policy"]


def test_the_doctor_says_how_to_fix_each_failure(settings, db):
    nothing_there = f"127.0.0.1:{free_port()}"
    settings.DEBUG = settings.SECURE_SSL_REDIRECT = True
    settings.REDIS_URL = f"redis://:hunter2@{nothing_there}"
    settings.PUBLIC_URL = settings.OIDC_ISSUER = f"https://{nothing_there}"
    failures = [finding for _, finding in doctor.examine(port=0) if finding.status == "FAIL"]
    names = ["SSP_DEBUG", "SSP_TRUSTED_PROXIES", "REDIS_URL", "SSP_PUBLIC_URL", "SSP_OIDC_ISSUER"]
    assert [name for finding in failures for name in names if name in finding.fix] == names
    assert "hunter2" not in str(failures)


def test_numpy_starts_no_threads_of_its_own():
    need(sys.platform == "linux", "Linux, where NumPy's OpenBLAS starts its threads on import")
    script = "import sspgame, numpy, psutil; print(psutil.Process().num_threads())"
    plain = {name: value for name, value in os.environ.items() if not name.endswith("_THREADS")}
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=plain) == b"1\n"
