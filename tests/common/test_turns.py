import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

from asgiref.sync import sync_to_async

from game.common.turns import MAX_PAGES_AT_ONCE, step_aside, take_turns


def test_requests_queue_unless_they_step_aside():
    entered, aside, done = [], threading.Event(), threading.Event()

    def view():
        aside.wait(30)
        step_aside()
        done.wait(30)

    async def application(scope, receive, send):
        entered.append(scope)
        await sync_to_async(view, thread_sensitive=False, executor=threads)()

    async def crowd():
        queued = take_turns(application)
        requests = asyncio.gather(*(queued({}, None, None) for _ in range(MAX_PAGES_AT_ONCE + 3)))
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
