"""The files in deploy/, with real nginx and systemd."""

import subprocess
import sys

from tests.support.servers import ROOT, Server, sspgame
from tests.support.services import Nginx, program
from tests.support.visitors import Visitor, best_sensors

DEPLOY = ROOT / "deploy"


def test_the_game_plays_through_nginx_and_no_log_holds_a_secret(data_dir):
    nginx = Nginx()
    lines = (DEPLOY / "sspgame.env").read_text().splitlines()
    variables = dict(line.split("=", 1) for line in lines if line.startswith("SSP_"))
    variables |= {"SSP_DATA_DIR": str(data_dir), "SSP_PUBLIC_URL": nginx.url}
    server = Server(data_dir, **variables)
    with server, nginx.in_front_of(server), Visitor(nginx.url, nginx.tls) as host:
        assert f"{nginx.url}/invitation/" in server.log()
        host.become_host(server)
        assert host.play("poulakis").move(add=best_sensors("poulakis"))["best"]["stars"] == 3
        assert "max-age" in host.get("/account/").headers["Strict-Transport-Security"]
        assert all(cookie.secure for cookie in host.http.cookies.jar)

        doctor = sspgame(data_dir, "doctor", SSL_CERT_FILE=str(nginx.certificate), **variables)
        assert (doctor.returncode, "serves pages and websockets" in doctor.stdout) == (0, True), doctor.stdout
        access_log = (nginx.folder / "sspgame.log").read_text()
        assert "POST /invitation 302" in access_log
        assert "/invitation/" not in access_log
    assert "Traceback" not in server.log()

    check = sspgame(data_dir, "manage", "check", "--deploy", "--fail-level", "WARNING", **variables)
    assert check.returncode == 0, check.stderr


def test_the_doctor_names_a_proxy_that_does_not_pass_websockets_on(data_dir):
    nginx = Nginx()
    variables = {"SSP_PUBLIC_URL": nginx.url, "SSP_TRUSTED_PROXIES": "127.0.0.1"}
    server = Server(data_dir, **variables)
    site = nginx.in_front_of(server).folder / "nginx.conf"
    site.write_text(site.read_text().replace("proxy_set_header Upgrade $http_upgrade;", ""))
    with server, nginx:
        doctor = sspgame(data_dir, "doctor", SSL_CERT_FILE=str(nginx.certificate), **variables)
    assert (doctor.returncode, doctor.stderr) == (1, "")
    assert "Pages load but websockets do not" in doctor.stdout


def test_systemd_accepts_the_unit(tmp_path):
    unit = tmp_path / "sspgame@8000.service"
    text = (DEPLOY / "sspgame@.service").read_text()
    unit.write_text(text.replace("/opt/sspgame/bin/sspgame", f"{sys.executable} -m sspgame"))
    result = subprocess.run([program("systemd-analyze"), "verify", unit], capture_output=True, text=True)
    assert (result.returncode, "sspgame" in result.stderr) == (0, False), result.stderr
