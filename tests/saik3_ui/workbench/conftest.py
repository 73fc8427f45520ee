import os
from contextlib import ExitStack

import pytest

from tests.saik3_ui.workbench.driver import User, chromium, repeat, server


@pytest.fixture(scope="package")
def browser():
    if chromium() is None:
        lack = "the workbench's pages are not tested without Chromium; install it, or name it in SAIK3_CHROMIUM"
        (pytest.fail if os.environ.get("SAIK3_NEED_BROWSER") else pytest.skip)(lack)
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium())


@pytest.fixture
def visit(browser, tmp_path):
    """Starts a workbench, perhaps with a file, and returns its user. Neither side may report an error."""
    users = []
    with ExitStack() as servers, (tmp_path / "server.log").open("w+") as log:

        def start(*file):
            users.append(User(browser, servers.enter_context(server(*file, stderr=log)).address))
            return users[-1]

        yield start
        for user in users:
            troubles = list(user.troubles)
            user.page.close()
            assert troubles == []
        log.seek(0)
        assert "Traceback" not in log.read()


@pytest.fixture
def same_as_command(tmp_path):
    """Checks that a page's downloads are the files that its command lines write, and returns their folder."""

    def check(user, part):
        lines, folder = user.result(part), tmp_path / f"repeated-{len(list(tmp_path.iterdir()))}"
        got = user.downloads(folder)
        given = set(folder.rglob("*"))
        repeat(lines, folder)
        written = {path.name: path.read_bytes() for path in set(folder.rglob("*")) - given if path.is_file()}
        assert written
        assert {path.name: path.read_bytes() for path in got.iterdir()} == written
        return got

    return check
