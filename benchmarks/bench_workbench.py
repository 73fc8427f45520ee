"""The workbench in Chromium: how soon a result appears, and how fast a long well is drawn again after a zoom."""

import shlex
import statistics
import subprocess
import tempfile
from contextlib import chdir
from pathlib import Path

import numpy as np

from benchmarks.harness import SAIK3, figure, process_cost
from tapes import read_well, write_well
from tests.saik3_ui.workbench.driver import ACTIONS, User, chromium, server

REPEATS = 5
# Both scripts time in the browser, up to the frame after the one that has the change.
_HELPERS = """
    const frame = () => new Promise(requestAnimationFrame)
    const models = [...Bokeh.documents[0].roots()[0].references()]
    const named = (key, name) => models.find((model) => model[key] == name)
    const change = (properties, test) => new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error("the page did not change")), 60_000)
        for (const own of properties) own.change.connect(() => test(own.get_value()) && resolve())
    })
    const timed = async (action, changed) => {
        const start = performance.now()
        action()
        await changed
        await Bokeh.index.roots[0].ready
        await frame()
        await frame()
        return (performance.now() - start) / 1000
    }
"""
RESULT = f"""([label, sign]) => {{ {_HELPERS}
    const button = Bokeh.index.find_one(named("label", label)).shadow_el.querySelector("button")
    const texts = models.filter((model) => model.type == "Div").map((model) => model.properties.text)
    return timed(() => button.click(), change(texts, (text) => text.includes(sign)))
}}"""
ZOOM = f"""([end, start]) => {{ {_HELPERS}
    const redrawn = change([named("name", "logs").properties.data], () => true)
    return timed(() => named("name", "tracks").y_range.setv({{start, end}}), redrawn)
}}"""


def well_of(depths, folder):
    """Seven synthetic logs, cut to this many depths."""
    words = ["synth", "--beds", depths // 40, "--top", 1000, "--no-chart", "--out", folder / "made"]
    subprocess.run([*SAIK3, *map(str, words)], check=True, capture_output=True)
    well = read_well(folder / "made/result.las")
    assert well.depth.size >= depths
    write_well(well.between(None, well.depth[depths - 1]), path := folder / f"well-{depths}.las")
    return path


def result_time(user, page, action, folder):
    """The status speaks of the charts once the grade, the tracks and the listing are sent. A tape has no chart."""
    sign, quietly = ('"status"></div>', []) if page == "Tape" else ("Drawing the charts", ["--no-chart"])
    shown, commanded = [], []
    for repeat in range(REPEATS):
        user.page.wait_for_timeout(500)
        shown.append(user.page.evaluate(RESULT, [action, sign]))
        words = shlex.split(user.result()[-1])[1:]
        if not repeat:
            user.downloads(folder)
        with chdir(folder):
            commanded.append(process_cost([*SAIK3, *words, *quietly])[0])
    command, usual = statistics.median(commanded), statistics.median(shown)
    note = f"the command {command:.2f} s, the page {usual:.2f} s"
    figure(f"{page}: over 1.5 times the command and a second", usual / (1.5 * command + 1), at_most=1, note=note)
    figure("  the first time, when the view is built", shown[0] / (1.5 * command + 1), at_most=1)


def results(browser, path):
    with server(path, stderr=subprocess.DEVNULL) as process:
        user = User(browser, process.address)
        user.result()
        for page, action in ACTIONS.items():
            user.press(page)
            if page == "Matching":
                user.tick("DEN", "Curves to move")
                user.tick("GR", "Curves whose depths are right")
            elif page == "Correlation":
                user.press("Example: a field of six wells")
                user.sees("The example is synthetic")
            elif page == "Tape":
                user.press("Example: a synthetic data tape")
                user.result("tape read")
            user.button(action).wait_for()
            result_time(user, page, action, path.parent / page)
        user.page.close()


def zooms(browser, short, long):
    with server(short, stderr=subprocess.DEVNULL) as first, server(long, stderr=subprocess.DEVNULL) as second:
        users = [User(browser, own.address) for own in (first, second)]
        ends = [own.result() and own.model("tracks", "m.y_range.bounds") for own in users]
        times = [[], []]
        for share in np.tile([0.3, 0.1, 0.02, 1.0], REPEATS).tolist():
            for user, (top, base), own in zip(users, ends, times, strict=True):
                user.page.bring_to_front()
                middle, half = (top + base) / 2, share * (base - top) / 2
                own.append(user.page.evaluate(ZOOM, [middle - half, middle + half]))
        brief, lengthy = map(statistics.mean, times)
        note = f"{1000 * lengthy:.0f} and {1000 * brief:.0f} ms"
        figure("A zoom, 200,000 depths over 20,000", lengthy / brief, at_most=2, note=note)


def main():
    if chromium() is None:
        print("skipped: install Chromium, or name it in SAIK3_CHROMIUM")
        return
    from playwright.sync_api import sync_playwright

    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium())
        short, long = (well_of(depths, Path(scratch)) for depths in (20_000, 200_000))
        results(browser, short)
        zooms(browser, short, long)


if __name__ == "__main__":
    main()
