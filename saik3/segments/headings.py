"""Segment of headings: the title, and the heads of the tables. The original's layout is not known."""

from __future__ import annotations

from saik3._runtime.job import Job
from saik3.segments import entry

_entry = entry("headings")

_LETTERS = {
    "S": (".####", "#....", "#....", ".###.", "....#", "....#", "####."),
    "A": (".###.", "#...#", "#...#", "#####", "#...#", "#...#", "#...#"),
    "I": (".###.", "..#..", "..#..", "..#..", "..#..", "..#..", ".###."),
    "K": ("#...#", "#..#.", "#.#..", "##...", "#.#..", "#..#.", "#...#"),
    "-": (".....", ".....", ".....", ".###.", ".....", ".....", "....."),
    "3": ("####.", "....#", "....#", ".###.", "....#", "....#", "####."),
}

POROSITY_COLUMNS, POROSITY_FULL_SCALE, CLAY_COLUMNS = 41, 0.4, 21


@_entry
def banner(job: Job) -> list[str]:
    return [
        "    ".join(_LETTERS[letter][row].replace("#", letter * 2).replace(".", "  ") for letter in "SAIK-3")
        for row in range(7)
    ]


@_entry
def subtitle(job: Job) -> list[str]:
    return [
        "complex automatic interpretation of well logs, third generation",
        "after J. Frydecki and Z. Debski, Instytut Geologiczny, Warszawa, 1975",
        "",
        "a reconstruction, run on a model of the ODRA-1204. This is not an archival listing",
    ]


@_entry
def result_table(job: Job, depth_unit: str) -> list[str]:
    return [
        f"{'':55}N KPN   R KPR   * HYDROCARBONS{'':13}C CLAY",
        f"{'DEPTH ' + depth_unit:>11}    KPN    KPR     CI    KRG KP*KRG CLASS  "
        "0        0.1       0.2       0.3      0.4  0        0.5        1",
        "-" * 52 + "  " + "+---------" * 4 + "+  " + "+---------" * 2 + "+",
    ]


@_entry
def input_table(job: Job, depth_unit: str, names: list[str]) -> list[str]:
    line = f"{'DEPTH ' + depth_unit:>11}" + "".join(f"{name[:19]:>20}" for name in names)
    return [line, "-" * len(line)]
