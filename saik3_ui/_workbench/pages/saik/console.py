"""The operator's console: the keys, the monitor, and the maps of core and drum. Its look is assumed."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from itertools import cycle
from typing import Any

from emulator.internal import PROFILES, clock_face
from saik3.internal import KEYS
from saik3_ui._shared.style import BLUE, GREEN, ORANGE, PURPLE, RED, SKY
from saik3_ui._workbench.parts.markup import Html, tag

_FREE = "#FFFFFF"


def _colours(regions: Sequence[Mapping[str, Any]]) -> list[str]:
    """Regions whose names begin alike, such as the raw logs, have one colour."""
    palette, by_kind = cycle((BLUE, ORANGE, GREEN, PURPLE, SKY, RED)), {"free": _FREE}
    kinds = [name.split()[0] if " " in name or name == "free" else "" for name in (own["name"] for own in regions)]
    return [by_kind.get(kind) or by_kind.setdefault(kind, next(palette)) for kind in kinds]


def _store_map(title: str, regions: Sequence[Mapping[str, Any]]) -> Html:
    strips, rows = [], [tag("tr", *(tag("th", heading) for heading in ("Content", "Address, octal", "Words")))]
    for region, colour in zip(regions, _colours(regions), strict=True):
        name, words = region["name"], region["words"]
        strips.append(tag("span", style=f"flex:{words} 0 0;background:{colour}", title=name))
        key = tag("span.key", name, style=f"--colour:{colour};--thick:10px")
        rows.append(tag("tr", tag("td", key), tag("td", f"{region['address']:06o}"), tag("td", f"{words:,}")))
    return tag("div", tag("h3", title), tag("div.store", *strips), tag("table", *rows))


def _step(summary: Mapping[str, Any]) -> Html:
    asked, step, unit = summary["requested_step"], summary["step"], summary["depth_unit"]
    if step == asked:
        text = f"The step is {step:g} {unit}: all {summary['samples']:,} depths fit on the drum."
    else:
        text = f"The step was enlarged from {asked:g} to {step:g} {unit}, to {summary['samples']:,} depths on the drum."
    time = f" In 1975 the run would have taken about {clock_face(summary['machine']['seconds_in_1975'])}."
    return tag("p.step", tag("b", text), time, tag("span.soft", " That time and this console's look are assumed."))


def console(keys: Collection[int], boxes: str, typed: Sequence[str], summary: Mapping[str, Any] | None) -> Html:
    """`boxes` is the id of the model that holds the keys. `summary` is that of a finished run."""
    lamps = [
        tag(
            "button.lamp",
            tag("b", str(key)),
            meaning,
            aria_pressed=str(key in keys).lower(),
            onclick=f"saik3Key('{boxes}', {place})",
        )
        for place, (key, meaning) in enumerate(KEYS.items())
    ]
    lines = (
        tag("pre", "\n".join(typed)) if typed else tag("p.soft", "It has typed nothing. It reports faults and waits.")
    )
    desk = tag("div.desk", *lamps, tag("div.monitor", tag("h3", "Monitor"), lines))
    if summary is None:
        return tag("div.console", desk)
    machine = summary["machine"]
    end = max(region["address"] + region["words"] for region in machine["core_map"])
    free = {"name": "free", "address": end, "words": PROFILES[machine["profile"]].core_words - end}
    core = _store_map("Core", [*machine["core_map"], *[free] * bool(free["words"])])
    return tag("div.console", desk, _step(summary), core, _store_map("Drum", machine["drum_map"]))
