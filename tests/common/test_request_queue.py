import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

from asgiref.sync import sync_to_async

from game.common import request_queue
from game.common.request_queue import MAX_PAGES_AT_ONCE, queue_requests, release_slot


def test_requests_queue_unless_they_release_their_slot():
    entered, aside, done = [], threading.Event(), threading.Event()

    def view():
        aside.wait(30)
        release_slot()
        done.wait(30)

    async def application(scope, receive, send):
        entered.append(scope)
        await sync_to_async(view, thread_sensitive=False, executor=threads)()

    async def crowd():
        queued = queue_requests(application)
        requests = asyncio.gather(
            *(queued({"headers": []}, None, None) for _ in range(MAX_PAGES_AT_ONCE + 3))
        )
        await asyncio.sleep(0.01)
        at_first = len(entered)
        aside.set()
        try:
            async with asyncio.timeout(10):
                while len(entered) < MAX_PAGES_AT_ONCE + 3:
                    await asyncio.sleep(0.01)
        finally:
            done.set()
            await requests
        return at_first

    # On a thread, because Playwright may be running an event loop on this one.
    with ThreadPoolExecutor(2 * MAX_PAGES_AT_ONCE) as threads:
        assert threads.submit(asyncio.run, crowd()).result() == MAX_PAGES_AT_ONCE


def test_a_session_goes_first_for_a_while_and_a_visitor_who_left_frees_the_turn(monkeypatch):
    monkeypatch.setattr(request_queue, "MAX_PAGES_AT_ONCE", 1)
    now, served = [0], []
    monkeypatch.setattr(request_queue, "time", SimpleNamespace(monotonic=lambda: now[0]))

    async def crowd():
        is_open = asyncio.Event()

        async def application(scope, receive, send):
            served.append(scope["name"])
            await is_open.wait()

        queued, requests = queue_requests(application), {}
        arrivals = {
            "first": 0,
            "gone": 0,
            "patient": 0,
            "new": 11,
            "host": request_queue.HEAD_START_SECONDS + 2,
        }
        for name, now[0] in arrivals.items():
            cookie = b"sessionid=abc" if name == "host" else b"csrftoken=abc"
            scope = {"name": name, "headers": [(b"cookie", cookie)]}
            requests[name] = asyncio.create_task(queued(scope, None, None))
            await asyncio.sleep(0)
        requests.pop("gone").cancel()
        is_open.set()
        await asyncio.wait_for(asyncio.gather(*requests.values()), 30)

    with ThreadPoolExecutor() as threads:
        threads.submit(asyncio.run, crowd()).result()
    assert served == ["first", "patient", "host", "new"]
