"""Reads settings from the environment, and says which variable is wrong when one is."""

import hashlib
import ipaddress
import os
import re
import secrets
from pathlib import Path
from typing import Any

import dj_database_url
from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_path

from game.operations.locks import file_lock

ORIGIN = re.compile(r"(https?)://([a-z0-9._-]+|\[[0-9a-f:]+\])(:\d{1,5})?")
DEFAULT_PORTS = {"http": ":80", "https": ":443"}
LOG_LEVELS = ("info", "warning", "error")


def words(name: str) -> list[str]:
    return os.environ.get(name, "").replace(",", " ").split()


def data_dir() -> Path:
    chosen = os.environ.get("SSP_DATA_DIR") or user_data_path("sspgame", appauthor=False)
    path = Path(chosen).expanduser().resolve()
    try:
        path.mkdir(parents=True, exist_ok=True, mode=0o700)
    except OSError as error:
        message = f"The data folder {path} cannot be made ({error.strerror}). Set SSP_DATA_DIR to another."
        raise ImproperlyConfigured(message) from None
    if not os.access(path, os.W_OK):
        raise ImproperlyConfigured(f"The data folder {path} is read-only. Set SSP_DATA_DIR to another.")
    return path


def secret_key(folder: Path) -> str:
    if key := os.environ.get("SSP_SECRET_KEY"):
        return key
    path = folder / "secret-key"
    with file_lock(folder / "secret-key.lock"):  # processes that start together must agree
        if not path.exists() or not path.stat().st_size:
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50), encoding="ascii")
        return path.read_text(encoding="ascii").strip()


def public_url() -> str:
    """Spelt as browsers spell an origin."""
    url = os.environ.get("SSP_PUBLIC_URL", "").strip().rstrip("/").lower()
    if not url:
        return ""
    if not (match := ORIGIN.fullmatch(url)):
        raise ImproperlyConfigured("SSP_PUBLIC_URL must look like https://game.example.org, without a path.")
    return url.removesuffix(DEFAULT_PORTS[match[1]])


def trusted_proxies() -> list[ipaddress.IPv4Network | ipaddress.IPv6Network]:
    try:
        return [ipaddress.ip_network(word, strict=False) for word in words("SSP_TRUSTED_PROXIES")]
    except ValueError as error:
        raise ImproperlyConfigured(f"SSP_TRUSTED_PROXIES must list addresses or networks: {error}.") from None


def database(folder: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL")
    if not url:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": folder / "game.sqlite3",
            "CONN_MAX_AGE": None,  # each new connection would read the whole schema again
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 20,
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL",
            },
        }
    try:
        config: dict[str, Any] = dict(dj_database_url.parse(url, conn_health_checks=True))
    except ValueError:
        config = {}
    if config.get("ENGINE") != "django.db.backends.postgresql" or not config["NAME"]:
        raise ImproperlyConfigured(
            "DATABASE_URL must look like postgres://user:password@host/name, with special characters "
            "percent-encoded. Unset it to use SQLite."
        )
    # A database that has gone must become an error within seconds, not a page that hangs.
    patience = {"connect_timeout": 5, "tcp_user_timeout": 15_000, "keepalives_idle": 30}
    options = {**patience, **config.get("OPTIONS", {})}
    seconds = options["connect_timeout"]
    if not (isinstance(seconds, int) and seconds > 0):
        raise ImproperlyConfigured(
            "connect_timeout in DATABASE_URL must be a whole number of seconds above 0."
        )
    pool = {"min_size": 2, "max_size": 20, "timeout": seconds, "reconnect_timeout": seconds}
    config["OPTIONS"] = {**options, "pool": pool}
    return config


def redis_url() -> str:
    url = os.environ.get("REDIS_URL", "")
    if url and not url.startswith(("redis://", "rediss://", "unix://")):
        raise ImproperlyConfigured("REDIS_URL must look like redis://host:6379/0.")
    return url


def channel_prefix(key: str) -> str:
    """Redis's channels ignore the database's number. Installations that share a Redis must not hear each other."""
    return f"sspgame-{hashlib.sha256(f'channels {key}'.encode()).hexdigest()[:12]}"


def oidc_client(issuer: str) -> dict[str, Any]:
    if not os.environ.get("SSP_OIDC_CLIENT_ID"):
        raise ImproperlyConfigured("SSP_OIDC_ISSUER is set, so SSP_OIDC_CLIENT_ID must be set too.")
    return {
        "provider_id": "university",
        "name": "OpenID Connect",
        "client_id": os.environ["SSP_OIDC_CLIENT_ID"],
        "secret": os.environ.get("SSP_OIDC_CLIENT_SECRET", ""),
        # The game asks for no name and no e-mail address.
        "settings": {
            "server_url": issuer,
            "scope": ["openid"],
            "oauth_pkce_enabled": True,
            "fetch_userinfo": False,
        },
    }


def log_level() -> str:
    level = os.environ.get("SSP_LOG_LEVEL", "").lower() or "warning"
    if level not in LOG_LEVELS:
        raise ImproperlyConfigured(f"SSP_LOG_LEVEL must be one of: {', '.join(LOG_LEVELS)}.")
    return level.upper()
