"""Where this machine can be reached. Nothing here sends a packet, or needs Django."""

import errno
import ipaddress
import os
import socket

import psutil

# Adapters that lead to containers, virtual machines or a VPN rather than to the room.
VIRTUAL = (
    "br-",
    "bridge",
    "docker",
    "tailscale",
    "tap",
    "tun",
    "utun",
    "vbox",
    "veth",
    "virbr",
    "virtualbox",
    "vm",
    "wg",
    "zt",
)


def lan_addresses() -> list[str]:
    """This machine's IPv4 addresses, the likeliest for a phone in the room first."""
    states = psutil.net_if_stats()
    found = []
    for adapter, entries in psutil.net_if_addrs().items():
        if adapter in states and not states[adapter].isup:
            continue
        for entry in entries:
            if (
                entry.family == socket.AF_INET
                and not (address := ipaddress.ip_address(entry.address)).is_loopback
            ):
                name = adapter.lower()
                is_wired = not name.startswith(("wl", "wi-fi", "en0"))
                found.append((address.is_link_local, name.startswith(VIRTUAL), is_wired, entry.address))
    return [entry[-1] for entry in sorted(found)]


def claim_port(host: str, port: int) -> int:
    """Check that the port is free, before a start does any work. Port 0 gives any free one."""
    with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
        if os.name == "posix":  # as Twisted does, so that a restart need not wait
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((host, port))
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                raise OSError(
                    f"Port {port} is in use. Is the game running already? If not, choose another with --port."
                ) from None
            raise OSError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from None
        return int(probe.getsockname()[1])
