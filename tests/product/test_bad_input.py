"""Whatever is sent gets a clear answer: never a 500, a hang, or half a change."""

import json
from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from game.push.sockets import MAX_MESSAGE_CHARACTERS
from tests.product.asking import ask, ask_route
from tests.product.awkward import HUGE, NOT_OBJECTS, VALUES, WORDS, seeded, values, words
from tests.product.listening import assert_turned_away, connect, greeting
from tests.product.table import routes, socket_routes


def places(body):
    """The path to each value in a body. Files have their own readers' tests."""
    for key, value in body.items():
        if not isinstance(value, tuple):
            yield (key,)
        if isinstance(value, dict):
            yield from ((key, *path) for path in places(value))


def replaced(body, path, value):
    key, *deeper = path
    if deeper and not isinstance(body[key], dict):
        return body
    return body | {key: replaced(body[key], deeper, value) if deeper else value}


def inputs(world):
    """Each route's query, form and JSON body, with the method that carries it."""
    for route in routes(world):
        for method, part, sample in (
            ("GET", "query", route.query),
            ("POST", "form", route.form),
            ("POST", "body", route.json),
        ):
            if sample and list(places(sample)):
                yield route, method, part, sample


def fault(world, route, method, **request):
    try:
        answer = ask_route(world, route.allowed(method)[0], method, route, **request)
    except Exception as error:
        return f"{method} {route.name} {ascii(request)[:300]} raises {ascii(error)[:200]}"
    if answer.status >= 500 or (answer.status >= 400 and (answer.changed or not answer.text.strip())):
        return (
            f"{method} {route.name} {ascii(request)[:300]} gives {answer.status}, changed: {answer.changed}"
        )
    if answer.is_html and "<x-x>" in answer.text:
        return f"{method} {route.name} {ascii(request)[:300]} comes back as markup"
    return None


def test_each_field_takes_each_awkward_value(world):
    found = []
    for route, method, part, sample in inputs(world):
        bodies = [
            replaced(sample, path, value)
            for path in places(sample)
            for value in (VALUES if part == "body" else WORDS)
        ]
        bodies += NOT_OBJECTS if part == "body" else ()
        found += filter(None, (fault(world, route, method, **{part: body}) for body in bodies))
    assert not found, "\n".join(found)


def test_generated_bodies(world):
    table = list(inputs(world))

    @seeded(4)
    @given(st.data())
    def check(data):
        for route, method, part, body in table:
            paths = st.sampled_from(list(places(body)))
            changes = st.dictionaries(paths, values if part == "body" else words, min_size=1, max_size=3)
            for path, value in sorted(data.draw(changes).items(), key=lambda change: -len(change[0])):
                body = replaced(body, path, value)
            accept = data.draw(st.sampled_from(["text/html", "application/json"]))
            assert fault(world, route, method, accept=accept, **{part: body}) is None

    check()


def test_addresses_with_absurd_parts_lead_nowhere(world):
    found = []
    for route in {route.name: route for route in routes(world)}.values():
        method = route.methods[-1]
        for part in route.args:
            for absurd in HUGE if isinstance(part, int) else ("x" * 5_000, "%00%C3%A9"):
                for path in _with_part(route.path(), str(part), str(absurd)):
                    try:
                        answer = ask(
                            world, route.allowed(method)[0], method, path, form=route.form, body=route.json
                        )
                    except Exception as error:
                        found.append(f"{route.name} {path[:80]} raises {error!r}")
                        continue
                    if answer.status >= 500 or answer.changed:
                        found.append(f"{route.name} {path[:80]} gives {answer.status}")
    assert not found, "\n".join(found)


def _with_part(path, old, new):
    parts = path.split("/")
    return {"/".join([*parts[:at], new, *parts[at + 1 :]]) for at, part in enumerate(parts) if part == old}


def test_sockets_answer_every_message(world, open_socket):
    table = {route.pattern: route for route in reversed(socket_routes(world))}.values()
    sockets = [connect(open_socket, world, route.to[0], route) for route in table]
    for socket, route in zip(sockets, table, strict=True):
        greeting(socket, route)
    move = {"type": "move", "client": "tab", "add": world.sites[:1], "remove": []}
    numbers = iter(range(1, 10**6))

    def check(message):
        for socket in sockets:
            socket.connection.send(message)
        for socket in sockets:
            reply = socket.receive("error", "pong", "state")
            assert reply["type"] != "error" or (reply["message"] and reply["code"] != "too_fast"), message

    @seeded(50)
    @given(
        st.dictionaries(
            st.sampled_from([*move, "seq"]), values | st.sampled_from(["ping", "submit"]), max_size=2
        )
    )
    def generated(changes):
        check(json.dumps(move | {"seq": next(numbers)} | changes))

    generated()
    for text in (*NOT_OBJECTS, " " * (MAX_MESSAGE_CHARACTERS + 1)):
        check(text)  # bytes go as a binary frame
        check(text.decode("latin-1") if isinstance(text, bytes) else "")
    for socket in sockets:
        socket.send(type="ping")
        socket.receive("pong")


def test_sockets_at_absurd_addresses_are_refused(world, open_socket):
    for route in {route.pattern: route for route in reversed(socket_routes(world))}.values():
        for value in HUGE if isinstance(route.value, int) else ("x" * 5_000, "%00"):
            absurd = replace(route, value=value)
            assert_turned_away(connect(open_socket, world, route.to[0], absurd), absurd)
