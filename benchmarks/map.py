"""Net6 in Chromium, drawn without a graphics card: the time to the first map, and frame times while panning."""

import argparse
import os
import time
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks._studio import build, hosted_studio
from benchmarks.net6 import NET6

FRAMES = 120
# The canvas has got its size from the first drawing, and the frame that shows it is over.
DRAWN = """async () => {
  const frame = () => new Promise(requestAnimationFrame);
  while (document.querySelector(".map-canvas")?.width !== document.querySelector(".map")?.clientWidth
    || !document.querySelector(".map-canvas")) await frame();
  await frame();
  return performance.now();
}"""
PAN = """async ([frames, zoom]) => {
  const { viewport } = document.querySelector(".map").networkMap;
  viewport.fit();
  viewport.leaflet.setZoom(viewport.leaflet.getZoom() + zoom, { animate: false });
  const times = [];
  for (let frame = 0; frame <= frames; frame++) {
    viewport.leaflet.panBy([6 * Math.cos(frame / 15), 6 * Math.sin(frame / 15)], { animate: false });
    times.push(await new Promise(requestAnimationFrame));
  }
  return times.slice(1).map((time, index) => time - times[index]);
}"""


def browser_seconds() -> float:
    """Processor time, which other work on the machine disturbs less than it does the clock."""
    family = psutil.Process().children(recursive=True)
    return sum(sum(process.cpu_times()[:2]) for process in family if "chrom" in process.name().lower())


def pan(page: Page, label: str) -> None:
    print(f"  panning, {label} (60 frames a second are 17 ms each)")
    for view, zoom in (("whole town", 0), ("zoomed in 8 times", 3)):
        before = browser_seconds()
        median, slow = np.percentile(page.evaluate(PAN, [FRAMES, zoom]), [50, 95])
        used = 1000 * (browser_seconds() - before) / FRAMES
        print(f"    {view}: median {median:.0f} ms, p95 {slow:.0f} ms, {used:.0f} ms of CPU a frame")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--level", type=Path, help="play this exported level, which saves building Net6")
    args = parser.parse_args()
    with hosted_studio() as teacher, sync_playwright() as playwright:
        from game.levels.bundles import load_built_level
        from game.play.models import Run
        from tests.support.browsers import QUIET, SCREENS, find_chromium, screenshot
        from tests.support.game import place

        os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"  # Playwright keeps an event loop on this thread
        chromium = find_chromium()
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        address = str(teacher.base_url)

        def new_page(screen: str = "laptop") -> Page:
            """With an empty cache."""
            context = browser.new_context(base_url=address, **SCREENS[screen])
            context.add_cookies(
                [{"name": "sessionid", "value": teacher.cookies["sessionid"], "url": address}]
            )
            return context.new_page()

        print("Net6 (aim: a first map in under 2 s)")
        page = new_page()
        page.goto("/studio/")
        started = time.perf_counter()
        page.locator("input[type=file]").set_input_files(NET6)
        page.wait_for_url("**/studio/levels/**", timeout=120_000)
        page.evaluate(DRAWN)
        print(f"  from choosing the file to the studio's map: {time.perf_counter() - started:.2f} s")
        screenshot(page, "net6-studio")
        pan(page, "studio")
        url = page.url
        page.close()

        if args.level:
            file = (args.level.name, args.level.read_bytes())
            url = teacher.post("/studio/upload/", files={"file": file}).raise_for_status().json()["url"]
        else:
            print(f"  a whole build with the suggested settings: {build(teacher, url):.0f} s")
        teacher.post(f"{url}publish/", json={"revision": 1, "audience": "me"}).raise_for_status()
        path = f"/play/{url.split('/')[-2]}/"
        for visitor, screen in (("first", "laptop"), ("next", "laptop"), ("next", "phone")):
            page = new_page(screen)
            page.goto(path, wait_until="commit")
            print(f"  the game's map for the {visitor} player, {screen}: {page.evaluate(DRAWN) / 1000:.2f} s")
            run = Run.objects.get()
            place(run, load_built_level(run.revision).best.sensors)
            if visitor == "next":
                page.wait_for_timeout(2_000)  # until the pipes have lit up
                pan(page, f"game with its best placement, {screen}")
                screenshot(page, f"net6-{screen}")
            page.close()


if __name__ == "__main__":
    main()
