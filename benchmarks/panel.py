"""The panel in Chromium: what each box weighs, and cabin 1's peak hour at 60 times its speed."""

import shutil
from collections.abc import Iterator
from dataclasses import dataclass

from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

from app.layout.catalogue import built_in_ids
from app.shifts.limits import MAX_SPEED
from benchmarks.figure import Figure
from benchmarks.servers import Server, Shift, cabine

CHROMIUMS = (
    "chromium",
    "chromium-headless-shell",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
)
SCREEN = ViewportSize(width=1920, height=1080)
FRAME_MS = 1000 / 60
PAUSED_S, WARM_UP_S, RUNNING_S = 5, 20, 35

_GAPS_MS = """async (seconds) => {
  const frame = () => new Promise(requestAnimationFrame);
  const times = [await frame()];
  while (times.at(-1) - times[0] < seconds * 1000) times.push(await frame());
  return times.slice(1).map((time, index) => time - times[index]);
}"""
_TRANSFERRED = "performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0)"


@dataclass(frozen=True, slots=True)
class _Memory:
    heap_kb: float
    nodes: float


def _open(page: Page, shift: Shift) -> None:
    page.goto(shift.panel_url("instructor"), wait_until="networkidle")
    page.wait_for_selector("[data-link=live]")


def _first_load_kb(browser: Browser, shift: Shift) -> float:
    """With an empty cache: every file as it travels, with its headers, and the first state."""
    messages: list[str | bytes] = []
    with browser.new_page(viewport=SCREEN) as page:
        page.on("websocket", lambda socket: socket.on("framereceived", lambda text: messages.append(text)))
        _open(page, shift)
        return (int(page.evaluate(_TRANSFERRED)) + len(messages[0])) / 1000


def _dropped_percent(page: Page, seconds: float) -> float:
    frames = [max(1, round(gap_ms / FRAME_MS)) for gap_ms in page.evaluate(_GAPS_MS, seconds)]
    return 100 * (1 - len(frames) / sum(frames))


def _memory(page: Page) -> _Memory:
    tools = page.context.new_cdp_session(page)
    tools.send("HeapProfiler.collectGarbage")
    heap, counters = tools.send("Runtime.getHeapUsage"), tools.send("Memory.getDOMCounters")
    tools.detach()
    return _Memory(heap["usedSize"] / 1000, counters["nodes"])


def _at_speed(browser: Browser, server: Server) -> Iterator[Figure]:
    shift = server.new_shift("paris-nord-1", exercise="peak-hour", robot=True, paused=True)
    with browser.new_page(viewport=SCREEN) as page:
        _open(page, shift)
        paused = _dropped_percent(page, PAUSED_S)
        shift.do("clock", paused=False, speed=MAX_SPEED)
        page.wait_for_timeout(WARM_UP_S * 1000)
        before = _memory(page)
        running = _dropped_percent(page, RUNNING_S)
        after = _memory(page)
        shift.do("clock", paused=True)
    work, earlier = f"The panel at {MAX_SPEED}x", f"{RUNNING_S} simulated minutes earlier"
    yield Figure(f"{work}, dropped frames", "%", running, paused, "paused", ceiling=2)
    yield Figure(f"{work}, script memory", "kB", after.heap_kb, before.heap_kb, earlier, most=1.1)
    yield Figure(f"{work}, nodes", "in the page", after.nodes, before.nodes, earlier, most=1.1)


def measure() -> Iterator[Figure]:
    installed = next(filter(None, map(shutil.which, CHROMIUMS)), None)
    with (
        cabine() as server,
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=installed) as browser,
    ):
        for id in built_in_ids():
            shift = server.new_shift(id, exercise="generated", paused=True)
            yield Figure(f"First load of {id}", "kB", _first_load_kb(browser, shift), ceiling=300)
        yield from _at_speed(browser, server)
