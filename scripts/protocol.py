"""Write the scripts' types and the manual's tables from the definitions in each app's `protocol` module."""

import argparse
import dataclasses
import inspect
import json
import os
import re
import sys
import tempfile
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from types import NoneType, UnionType
from typing import (
    Annotated,
    Any,
    Literal,
    NamedTuple,
    NotRequired,
    Union,
    get_args,
    get_origin,
    get_type_hints,
)

from typing_extensions import is_typeddict

ROOT = Path(__file__).resolve().parents[1]
TYPES = ROOT / "static" / "js" / "protocol.d.ts"
MANUAL = ROOT / "docs" / "protocol.md"
GENERATED = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
PLAIN = {str: "string", int: "number", float: "number", bool: "boolean", NoneType: "null", Any: "any"}
PARAMETER = re.compile(r"<(\w+):(\w+)>")


class Key(NamedTuple):
    name: str
    kind: Any
    is_optional: bool
    meaning: str


def is_record(kind: Any) -> bool:
    return is_typeddict(kind) or dataclasses.is_dataclass(kind)


def parents(record: Any) -> list[Any]:
    return [base for base in getattr(record, "__orig_bases__", ()) if is_typeddict(base)]


def keys_of(record: Any) -> Iterator[Key]:
    for name, kind in get_type_hints(record, include_extras=True).items():
        if is_optional := get_origin(kind) is NotRequired:
            [kind] = get_args(kind)
        kind, *_inner, meaning = get_args(kind) if get_origin(kind) is Annotated else (kind, "")
        yield Key(name, kind, is_optional, meaning)


def own_keys(record: Any) -> list[Key]:
    inherited = {key.name for parent in parents(record) for key in keys_of(parent)}
    return [key for key in keys_of(record) if key.name not in inherited]


def records_in(kinds: Iterable[Any]) -> list[Any]:
    """These types' records and all that they refer to, each once and in the order of reading."""
    found: dict[str, Any] = {}

    def visit(kind: Any) -> None:
        if not is_record(kind):
            inner = get_args(kind)
        elif found.get(kind.__name__) is kind:
            return
        elif found.setdefault(kind.__name__, kind) is not kind:
            sys.exit(f"Two definitions are called {kind.__name__}.")
        else:
            inner = (*parents(kind), *(key.kind for key in keys_of(kind)))
        for each in inner:
            visit(each)

    for kind in kinds:
        visit(kind)
    return list(found.values())


def typescript(kind: Any) -> str:
    origin, arguments = get_origin(kind), get_args(kind)
    if is_record(kind):
        return str(kind.__name__)
    if origin is Annotated:
        return typescript(arguments[0])
    if origin is Literal:
        return " | ".join(map(json.dumps, arguments))
    if origin in (Union, UnionType):
        return " | ".join(map(typescript, arguments))
    if origin in (dict, Mapping):
        return f"Record<string, {typescript(arguments[1])}>"
    if origin is tuple and arguments[-1] is not ...:
        return f"[{', '.join(map(typescript, arguments))}]"
    if origin in (list, Sequence, tuple):
        item = typescript(arguments[0])
        return f"({item})[]" if " | " in item else f"{item}[]"
    return PLAIN[kind]


def summary(record: Any) -> str:
    """A dataclass without a docstring has its signature there."""
    text = " ".join((record.__doc__ or "").split())
    return "" if text.startswith(f"{record.__name__}(") else text


def reply_type(view: Callable[..., Any]) -> Any:
    """What a view that is annotated `-> Json[X]` answers. None for any other view."""
    from game.common.http import Json

    returned = inspect.get_annotations(inspect.unwrap(view)).get("return")
    choices = get_args(returned) if get_origin(returned) in (Union, UnionType) else (returned,)
    return next((get_args(choice)[0] for choice in choices if get_origin(choice) is Json), None)


def _views(patterns: Iterable[Any], prefix: str) -> Iterator[tuple[str, Callable[..., Any]]]:
    for each in patterns:
        if each.callback:
            yield f"{prefix}{each.pattern}", each.callback
        elif each.app_name != "admin":
            yield from _views(each.url_patterns, f"{prefix}{each.pattern}")


def routes() -> dict[str, Any]:
    from django.urls import get_resolver

    views = _views(get_resolver().url_patterns, "/")
    return {address: kind for address, view in views if (kind := reply_type(view))}


def sockets() -> dict[str, Any]:
    from sspgame.urls import socketpatterns

    return {f"/{route.pattern}": route.callback.consumer_class for route in socketpatterns}


def messages() -> list[Any]:
    from game.push.sockets import EVERY_SOCKET_SENDS, EVERY_SOCKET_TAKES

    own = (message for socket in sockets().values() for message in (*socket.takes, *socket.sends))
    return list(dict.fromkeys([*EVERY_SOCKET_TAKES, *EVERY_SOCKET_SENDS, *own]))


def _comment(text: str, indent: str) -> list[str]:
    lines = textwrap.wrap(text, 110)
    if len(lines) > 1:
        return [f"{indent}/**", *(f"{indent} * {line}" for line in lines), f"{indent} */"]
    return [f"{indent}/** {line} */" for line in lines]


def _interface(record: Any) -> str:
    extends = ", ".join(parent.__name__ for parent in parents(record))
    lines = [
        *_comment(summary(record), ""),
        f"export interface {record.__name__}{extends and ' extends '}{extends} {{",
    ]
    for key in own_keys(record):
        lines += [
            *_comment(key.meaning, "  "),
            f"  {key.name}{'?' * key.is_optional}: {typescript(key.kind)};",
        ]
    return "\n".join([*lines, "}"])


def _by_address(name: str, kinds: Mapping[str, str], otherwise: str) -> str:
    """A `${string}` also matches slashes, so the longest addresses are tried first."""
    lines = [f"export type {name}<Address extends string> ="]
    for address in sorted(kinds, key=lambda address: (-address.count("/"), "<" in address, address)):
        pattern = PARAMETER.sub(lambda found: "${number}" if found[1] == "int" else "${string}", address)
        lines.append(f"  Address extends `{pattern}` ? {kinds[address]} :")
    return "\n".join([*lines, f"  {otherwise};"])


def types_file() -> str:
    from game.common.protocol import RefusalReply
    from game.studio.protocol import EditorSetup

    replies = routes()
    heard = {address: " | ".join(map(typescript, socket.sends)) for address, socket in sockets().items()}
    parts = [
        "// Written by scripts/protocol.py from game/*/protocol.py. Change those, and run it again.",
        *map(_interface, records_in([*messages(), RefusalReply, *replies.values(), EditorSetup])),
        _by_address("ReplyFrom", {address: typescript(kind) for address, kind in replies.items()}, "unknown"),
        _by_address("MessageFrom", heard, "never"),
    ]
    return "\n\n".join(parts) + "\n"


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (headings, ["---"] * len(headings), *rows)
    return "".join("| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |\n" for line in lines)


def _shown(address: str) -> str:
    return "`" + PARAMETER.sub(lambda found: found[2].removesuffix("_id").upper(), address) + "`"


def _names(definitions: Iterable[Any]) -> str:
    from game.push.sockets import type_names

    return ", ".join(f"`{name}`" for definition in definitions for name in type_names(definition))


def _section(record: Any, is_message: bool) -> str:
    title = f"### {record.__name__}\n\n"
    about = [f"Type {_names([record])}." if is_message else "", summary(record)]
    about += [f"It also has the keys of `{parent.__name__}`." for parent in parents(record)]
    keys = [key for key in own_keys(record) if key.name != "type"]
    rows = [
        (f"`{key.name}{'?' * key.is_optional}`", f"`{typescript(key.kind)}`", key.meaning) for key in keys
    ]
    text = textwrap.fill(" ".join(filter(None, about)), 120)
    blocks = (text and text + "\n", _table(("key", "type", "meaning"), rows) if rows else "")
    return title + "\n".join(filter(None, blocks))


def manual() -> str:
    known = messages()
    socket_rows = [
        (_shown(address), socket.audience, _names(socket.takes), _names(socket.sends))
        for address, socket in sockets().items()
    ]
    blocks = {
        "sockets": _table(("address", "who", "sends", "receives"), socket_rows),
        "messages": "\n".join(_section(record, record in known) for record in records_in(known)),
        "routes": _table(
            ("address", "reply"),
            [(_shown(address), f"`{typescript(kind)}`") for address, kind in routes().items()],
        ),
    }
    text = MANUAL.read_text(encoding="utf-8")
    return GENERATED.sub(lambda found: f"{found[1]}\n{blocks[found[2]]}\n{found[3]}", text)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--check", action="store_true", help="write nothing, and fail if a file is out of date"
    )
    is_check = parser.parse_args().check
    sys.path.insert(0, str(ROOT))
    with tempfile.TemporaryDirectory() as data_dir:  # the settings write a key there
        import django

        os.environ |= {"DJANGO_SETTINGS_MODULE": "sspgame.settings", "SSP_DATA_DIR": data_dir}
        django.setup()
        wanted = {TYPES: types_file(), MANUAL: manual()}
    stale = [
        path for path, text in wanted.items() if not path.exists() or path.read_text(encoding="utf-8") != text
    ]
    for path in stale:
        if not is_check:
            path.write_text(wanted[path], encoding="utf-8", newline="\n")
        print(
            f"{path.relative_to(ROOT)} {'is out of date: run scripts/protocol.py' if is_check else 'is written'}"
        )
    return int(is_check and bool(stale))


if __name__ == "__main__":
    sys.exit(main())
