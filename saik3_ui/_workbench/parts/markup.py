"""HTML for the pages. A plain string is always escaped, so that text from a file stays text."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any

from bokeh.models import Div


class Html(str):
    """Text that `tag` has made, and that is safe to put on a page."""

    __slots__ = ()


def joined(parts: Iterable[str]) -> Html:
    return Html("".join(part if isinstance(part, Html) else escape(part) for part in parts))


def tag(name: str, *content: str, **attributes: object) -> Html:
    """An element. A dot in `name` begins a class, and an attribute that is None is left out.

    >>> tag("p.soft", "a < b", tag("b", "!"), aria_label='"')
    '<p aria-label="&quot;" class="soft">a &lt; b<b>!</b></p>'
    """
    name, *classes = name.split(".")
    attributes["class"] = " ".join(classes) or None
    pairs = ((key.replace("_", "-"), value) for key, value in attributes.items() if value is not None)
    opening = "".join([name, *(f' {key}="{escape(str(value))}"' for key, value in pairs)])
    return Html(f"<{opening}>" if name in ("img", "input") else f"<{opening}>{joined(content)}</{name}>")


@cache
def asset(name: str) -> str:
    return files("saik3_ui._workbench").joinpath("assets", name).read_text(encoding="utf-8")


class Text:
    """A part of a page that holds HTML. `options` are those of Bokeh's Div."""

    def __init__(self, *content: str, **options: Any) -> None:
        self.model = Div(**{"sizing_mode": "stretch_width", "margin": 0, "disable_math": True} | options)
        self.set(*content)

    def set(self, *content: str) -> None:
        self.model.text = str(joined(content))


class Scroller(Text):
    """Text that takes the room left, and scrolls in it."""

    def __init__(self, label: str, *content: str) -> None:
        self._label = label
        super().__init__(*content, sizing_mode="stretch_both", css_classes=["scrolls"])

    def set(self, *content: str) -> None:
        super().set(tag("div.scroller", *content, tabindex=0, role="region", aria_label=self._label))
