"""The workbench in one browser tab: the bar at the top, and its pages."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bokeh.models import Column, CustomJS, Row
from bokeh.themes import Theme
from markupsafe import Markup

from saik3_ui._workbench.pages.correlation import CorrelationPage
from saik3_ui._workbench.pages.inversion import InversionPage
from saik3_ui._workbench.pages.layers import LayersPage
from saik3_ui._workbench.pages.matching import MatchingPage
from saik3_ui._workbench.pages.page import Opened, Shared
from saik3_ui._workbench.pages.saik.page import SaikPage
from saik3_ui._workbench.pages.tape.page import TAPE_FILE, TapePage, is_picture
from saik3_ui._workbench.pages.well import WELL_FILE, WellPage
from saik3_ui._workbench.parts.markup import Text, asset, tag
from saik3_ui._workbench.parts.views import Tabs
from saik3_ui._workbench.work.job import Words
from saik3_ui._workbench.work.store import Store
from tapes import Saik3Error
from tapes.internal.files import is_tape

_PAGE = "page"  # the key in the store's memory
_CONTROLS = "InputWidget", "AbstractButton", "ToggleInputGroup", "ToggleButtonGroup"
_WHEN_LOST = "document.getElementById('gone').style.display = 'block'"


def begin_with(store: Store, file: Path) -> None:
    """Have the workbench open with this file. A tape goes to two pages, since it may or may not hold a well."""
    try:
        is_on_paper = is_picture(file) or is_tape(file)
    except Saik3Error:
        is_on_paper = False  # the page Well will show the reader's message
    if is_on_paper:
        store.memory.update({TAPE_FILE: file, _PAGE: TapePage.title})
    if not is_picture(file):
        store.memory[WELL_FILE] = file, []


class Desk:
    def __init__(self, store: Store, document: Any) -> None:
        self._store = store
        self._subject = Text(align="center", margin=(0, 14))
        self._shared = shared = Shared(store, document, self._open_well)
        shared.watchers.append(self._name_well)
        self._well = WellPage(shared)
        others = SaikPage, InversionPage, LayersPage, MatchingPage, CorrelationPage, TapePage
        self._pages = [self._well, *(page(shared) for page in others)]
        self._tabs = Tabs("Pages", "pages")
        self._tabs.offer({page.title: page.model for page in self._pages})
        self._tabs.select(store.memory.get(_PAGE, WellPage.title))
        self._tabs.buttons.on_change("active", lambda attr, old, new: store.memory.update({_PAGE: self._tabs.current}))
        self._furnish(document)

    def _furnish(self, document: Any) -> None:
        name = Text(tag("h1", "saik3"), sizing_mode="fixed", width=76, align="center", margin=(0, 0, 0, 14))
        bar = Row(children=[name.model, self._tabs.buttons, self._subject.model], sizing_mode="stretch_width")
        bar.styles = {"background": "#1F2D38"}
        sheets = {"Div": "text.css"} | dict.fromkeys(_CONTROLS, "controls.css")
        document.theme = Theme(json={"attrs": {kind: {"stylesheets": [asset(own)]} for kind, own in sheets.items()}})
        document.title, document.template = "saik3 workbench", asset("page.html")
        document.template_variables["script"] = Markup(asset("page.js"))
        document.js_on_event("connection_lost", CustomJS(code=_WHEN_LOST))
        document.on_session_destroyed(lambda context: self._close())
        document.add_root(Column(children=[bar, self._tabs.body], sizing_mode="stretch_both"))

    def _open_well(self, file: Path, words: Words, warnings: Sequence[str]) -> None:
        self._tabs.select(WellPage.title)
        self._well.open(file, words, warnings)

    def _name_well(self, opened: Opened) -> None:
        ends = " ".join(map(str, self._shared.interval)).replace("--top", "from").replace("--base", "to")
        interval = f", {ends} {opened.well.depth_unit}" if ends else ""
        self._subject.set(tag("p.subject", f"{Path(opened.words[0]).name}{interval}"))

    def _close(self) -> None:
        for page in self._pages:
            page.close()
