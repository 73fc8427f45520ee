"""Starts `saik3 gui`, and works its pages in Chromium as a user would. The benchmark uses this too."""

import os
import shlex
import shutil
import subprocess
import sys
import zipfile
from contextlib import contextmanager

LAPTOP = {"width": 1366, "height": 768}
# The main button of each page but the first.
ACTIONS = {
    "SAIK-3": "Run SAIK-3",
    "Inversion": "Fit the model",
    "Layers": "Find the layers",
    "Matching": "Match the depths",
    "Correlation": "Correlate the wells",
    "Tape": "Read the tape",
}
PATIENCE = 120_000  # milliseconds
# Bokeh keeps the models of a page for a while after it is put away, so a name is sought among those that are shown.
_MODEL = "name => [...Bokeh.documents[0].roots()[0].references()].find((model) => model.name == name)"
_PIXEL = """([name, x, y]) => {
    const view = Bokeh.index.find_one((MODEL)(name))
    const box = view.el.getBoundingClientRect()
    return [box.left + view.frame.x_scale.compute(x), box.top + view.frame.y_scale.compute(y)]
}""".replace("MODEL", _MODEL)


def chromium():
    return os.environ.get("SAIK3_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def server(*words, **options):
    """Yield the process, with the first line that it printed as its `address`."""
    command = [sys.executable, "-m", "saik3_ui", "gui", "--no-browser", *map(str, words)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as process:
        try:
            process.address = process.stdout.readline().strip()
            yield process
        finally:
            process.terminate()


class User:
    """`troubles` gathers errors of the page's scripts, and requests to any other address."""

    def __init__(self, browser, address):
        self.page = page = browser.new_page(viewport=LAPTOP)
        page.set_default_timeout(PATIENCE)
        self.troubles = []
        page.on("pageerror", lambda error: self.troubles.append(str(error)))
        page.on("console", lambda message: message.type == "error" and self.troubles.append(message.text))
        own = address, "data:", "blob:"
        page.on("request", lambda request: request.url.startswith(own) or self.troubles.append(request.url))
        page.goto(address)
        self.sees("saik3")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, name):
        self.button(name).click()

    def field(self, label):
        return self.page.get_by_label(label, exact=True).filter(visible=True)

    def type(self, label, text):
        self.field(label).fill(str(text))
        self.field(label).press("Tab")

    def choose(self, label, option):
        self.field(label).select_option(label=option)

    def tick(self, label, group=None):
        within = self.page.get_by_role("group", name=group) if group else self.page
        within.get_by_role("checkbox", name=label, exact=group is not None).click()

    def drop(self, label, *files):
        self.page.locator(f'input[type=file][aria-label="{label}"]').set_input_files(files)

    def sees(self, text):
        found = self.page.get_by_text(text).filter(visible=True).first
        found.wait_for()
        return found

    def result(self, part="saik3 "):
        """Wait for a result whose command lines hold `part`, and return them."""
        self.page.locator(".takeaway code", has_text=part).first.wait_for()
        return self.page.locator(".takeaway code").all_inner_texts()

    def problem(self):
        return self.page.locator(".problem").first.inner_text()

    def model(self, name, expression):
        """A value of one of the page's named Bokeh models, which the expression knows as `m`."""
        return self.page.evaluate(f"name => {{ const m = ({_MODEL})(name); return {expression} }}", name)

    def until(self, name, expression):
        self.page.wait_for_function(f"name => {{ const m = ({_MODEL})(name); return m && {expression} }}", arg=name)

    def pixel(self, plot, x, y):
        """Where a point of a plot is on the screen, once the layout has come to rest."""
        last = None
        while (place := self.page.evaluate(_PIXEL, [plot, x, y])) != last:
            last = place
            self.page.wait_for_timeout(250)
        return place

    def drag(self, plot, start, end):
        self.page.mouse.move(*self.pixel(plot, *start))
        self.page.mouse.down()
        self.page.mouse.move(*self.pixel(plot, *end), steps=6)
        self.page.mouse.up()

    def _save(self, links, folder):
        for link in self.page.locator(links).all():
            with self.page.expect_download() as download:
                link.click()
            download.value.save_as(folder / download.value.suggested_filename)

    def downloads(self, folder):
        """Save all that the result offers: its inputs in `folder`, and its files in `folder`/got."""
        (got := folder / "got").mkdir(parents=True)
        self._save(".takeaway .inputs a", folder)
        self._save(".takeaway a[download$='.zip']", folder)
        for path in folder.glob("*.zip"):
            with zipfile.ZipFile(path) as archive:
                archive.extractall(got)
        if not any(got.iterdir()):
            self._save(".takeaway .outputs a", got)
        return got


def repeat(lines, folder):
    """Run command lines as the page shows them."""
    for line in lines:
        program, *words = shlex.split(line)
        assert program == "saik3"
        subprocess.run([sys.executable, "-m", "saik3_ui", *words], cwd=folder, capture_output=True, check=False)
