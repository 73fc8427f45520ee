"""The views of a result that every page can have: its listing, its charts, and plain text."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from bokeh.models import Column, RadioButtonGroup

from saik3_ui._workbench.parts.markup import Html, joined, tag

_MOST_PAGES = 100
_MOST_LETTERS = 300_000


class Tabs:
    """One of several named layouts. The others are not in the page, so that they cost the browser nothing."""

    def __init__(self, label: str, *classes: str) -> None:
        self.buttons = RadioButtonGroup(css_classes=["tabs", *classes], margin=0, visible=False)
        self.buttons.html_attributes = {"role": "navigation", "aria-label": label}
        self.buttons.on_change("active", lambda attr, old, new: self._place())
        self.body = Column(sizing_mode="stretch_both", styles={"min-height": "0"})
        self.layouts: dict[str, Any] = {}

    @property
    def current(self) -> str | None:
        names, active = list(self.layouts), self.buttons.active
        return names[active] if active is not None and active < len(names) else None

    def _place(self) -> None:
        self.body.children = [] if self.current is None else [self.layouts[self.current]]

    def offer(self, layouts: Mapping[str, Any]) -> None:
        """The layout that is shown stays, if it is among these."""
        names, before = list(layouts), self.current
        self.layouts = dict(layouts)
        self.buttons.update(labels=names, active=names.index(before) if before in names else 0, visible=len(names) > 1)
        self._place()

    def select(self, name: str) -> None:
        self.buttons.active = list(self.layouts).index(name)


def _rest(is_cut: bool) -> str:
    return tag("p.soft", "Only the beginning is shown. The download has it all.") if is_cut else ""


def printer_paper(listing: str) -> Html:
    pages = listing.split("\f")
    # A browser drops one new line at the start of a <pre>.
    sheets = [tag("div.paper", tag("pre", "\n" + page)) for page in pages[:_MOST_PAGES]]
    return joined([*sheets, _rest(len(pages) > _MOST_PAGES)])


def plain_text(text: str) -> Html:
    return joined([tag("pre.plain", "\n" + text[:_MOST_LETTERS]), _rest(len(text) > _MOST_LETTERS)])


def picture(address: str, title: str) -> Html:
    """A picture that fits its view, and opens at full size on a click."""
    return tag("a", tag("img", src=address, alt=title), href=address, target="_blank", title="Open at full size")
