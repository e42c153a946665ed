"""University sign-in, against a small provider on loopback that insists on PKCE and the client's secret."""

import base64
import hashlib
import json
import secrets
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from django.conf import settings

from tests.support.servers import Server
from tests.support.visitors import Visitor, best_sensors

CLIENT = {"client_id": "game", "client_secret": "the-clients-secret"}


class Provider(BaseHTTPRequestHandler):
    def do_GET(self):
        address, issuer = urlsplit(self.path), self.server.issuer
        if self.server.is_down:
            self.reply(503, {})
        elif address.path == "/.well-known/openid-configuration":
            paths = {
                "authorization_endpoint": "/authorize",
                "token_endpoint": "/token",
                "jwks_uri": "/keys",
                "issuer": "",
            }
            self.reply(200, {name: issuer + path for name, path in paths.items()})
        elif address.path == "/keys":
            key = jwt.algorithms.RSAAlgorithm.to_jwk(self.server.key.public_key(), as_dict=True)
            self.reply(200, {"keys": [key | {"kid": "1", "alg": "RS256"}]})
        else:
            asked, code = dict(parse_qsl(address.query)), secrets.token_hex()
            self.server.grants[code] = asked
            self.reply(
                302,
                {},
                Location=f"{asked['redirect_uri']}?{urlencode({'code': code, 'state': asked['state']})}",
            )

    def do_POST(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        asked = self.server.grants.pop(form["code"], {})
        proof = (
            base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest())
            .decode()
            .rstrip("=")
        )
        if proof != asked.get("code_challenge") or not CLIENT.items() <= form.items():
            self.reply(400, {"error": "invalid_grant"})
            return
        now = int(time.time())
        claims = {
            "iss": self.server.issuer,
            "aud": "game",
            "iat": now,
            "exp": now + 600,
            **self.server.claims,
        }
        token = jwt.encode(claims, self.server.key, "RS256", {"kid": "1"})
        self.reply(200, {"access_token": "unused", "token_type": "Bearer", "id_token": token})

    def reply(self, status, body, **headers):
        self.send_response(status)
        for name, value in {"Content-Type": "application/json", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *arguments):
        pass


@pytest.fixture
def provider():
    with ThreadingHTTPServer(("127.0.0.1", 0), Provider) as provider:
        provider.issuer = f"http://127.0.0.1:{provider.server_port}"
        provider.key = rsa.generate_private_key(65537, 2048)
        provider.grants, provider.is_down = {}, False
        threading.Thread(target=provider.serve_forever, daemon=True).start()
        yield provider
        provider.shutdown()


def test_it_is_off_unless_configured(client, db):
    assert "allauth" not in settings.INSTALLED_APPS
    assert "university" not in client.get("/login/").text
    assert client.post("/login/university/").status_code == 404


def test_signing_in_through_the_university(provider, tmp_path):
    def sign_in(visitor, claims, **fields):
        provider.claims = claims
        at_provider = visitor.post("/login/university/", **fields).headers["Location"]
        assert "scope=openid&" in f"{at_provider}&"
        return visitor.get(visitor.get(at_provider).headers["Location"])

    variables = {f"SSP_OIDC_{name.upper()}": value for name, value in CLIENT.items()}
    variables |= {
        "SSP_OIDC_ISSUER": provider.issuer,
        "SSP_OIDC_NAME": "Test University",
        "NO_PROXY": "127.0.0.1",
    }
    with (
        Server(tmp_path, SSP_LOG_LEVEL="info", **variables) as server,
        Visitor(server.url) as phone,
        Visitor(server.url) as laptop,
        Visitor(server.url) as member,
    ):
        assert "Log in through Test University" in phone.get("/login/").text
        phone.play("poulakis").move(add=best_sensors("poulakis"))
        assert sign_in(phone, {"sub": "1"}, next="/hall/").headers["Location"] == "/hall/"
        assert "University login" in phone.get("/account/").text

        assert sign_in(laptop, {"sub": "1", "aud": "another client"}).status_code == 403
        assert sign_in(laptop, {"sub": "1", "exp": 1}).status_code == 403
        assert laptop.get("/login/university/callback/?code=a&state=b").status_code == 403
        assert laptop.get("/login/university/callback/?error=access_denied").status_code == 403
        assert laptop.get("/account/").status_code == 302
        assert sign_in(laptop, {"sub": "1"}, next="https://example.org/").headers["Location"] == "/"
        assert laptop.play("poulakis").state["sensors"] == best_sensors("poulakis")

        member.register("member")
        assert sign_in(member, {"sub": "1"}, process="connect").status_code == 409
        sign_in(member, {"sub": "2"}, process="connect")
        sign_in(laptop, {"sub": "2"})
        assert "<code>member</code>" in laptop.get("/account/").text
        assert phone.post("/account/delete/").status_code == 302

        provider.is_down = True
        assert "did not work" in phone.post("/login/university/").text
    assert "Traceback" not in server.log()
    assert CLIENT["client_secret"] not in server.log()
