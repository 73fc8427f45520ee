"""Real tapes: the Elliott 900 archive read with no options, and the Elliott 920's code learned from transcripts.

SAIK3_ELLIOTT_ARCHIVE names a copy of github.com/andrewjherbert/Elliott-900-software-archive.
"""

import os
import re
from collections import Counter
from difflib import SequenceMatcher
from pathlib import Path

import numpy as np

from benchmarks.harness import figure
from saik3_ui._verbs.tape import actions
from saik3_ui._verbs.tape.settings import TapeSource, Voice
from tapes import InputError, MethodError
from tapes._paper.code.orientation import ORIENTATIONS
from tapes._paper.code.table import parse_code
from tapes._paper.learning.identify import judge, known_codes
from tapes.paper import learn
from tests.tapes.paper.trials import with_slips

# The limits of a fit were chosen on the other keepers' tapes.
LEFT_OUT = ("FROGGATT", "PUGH-JONES")
TYPED = 400  # characters


def tapes_of(archive, suffix):
    """Each first read that has a transcription, and that text without the archive's notes."""
    for image in sorted(archive.glob("ORIGINALS/*/IMAGES/**/*.1")):
        parts = ["SCANNED" if part == "IMAGES" else part for part in image.parts]
        if (transcription := Path(*parts).with_suffix(suffix)).exists():
            text = transcription.read_bytes().decode("utf-8-sig", "replace").replace("\r", "")
            yield image, re.sub(r"<!.*?(!>|>!)", "", text)


def agreement(text, truth):
    """The share of the printed characters that two texts have in the same order."""
    ours, theirs = ([line for line in re.sub(r"[^\S\n]", "", one).split("\n") if line] for one in (text, truth))
    # The archive shows these keys as an Elliott's teleprinter printed them.
    theirs = [line.translate(str.maketrans("£‾↑←", "#~^_")) for line in theirs]
    same = 0
    for kind, start, end, first, last in SequenceMatcher(None, ours, theirs).get_opcodes():
        one, other = "".join(ours[start:end]), "".join(theirs[first:last])
        if kind == "equal":
            same += len(one)
        else:
            blocks = SequenceMatcher(None, one, other, autojunk=len(one) > 2000).get_matching_blocks()
            same += sum(block.size for block in blocks)
    return same / max(sum(map(len, ours)), sum(map(len, theirs)), 1)


def outcome(image, truth):
    """What `saik3 tape read` makes of a tape."""
    shown = []
    try:
        actions.read(TapeSource([image]), None, Voice(shown.append, len, len))
    except InputError:
        return "damaged"
    except MethodError:
        return "no code fits"
    return "right" if agreement("".join(shown), truth) >= 0.9 else "wrong"


def reading(archive):
    ascii_tapes, others = list(tapes_of(archive, ".900")), list(tapes_of(archive, ".920"))
    outcomes = {image: outcome(image, truth) for image, truth in ascii_tapes}
    for what, own in {
        "all": list(outcomes),
        "left out": [one for one in outcomes if {*one.parts} & {*LEFT_OUT}],
    }.items():
        counts = Counter(outcomes[image] for image in own)
        share = 100 * counts["right"] / len(own)
        figure(f"Elliott 900 read right, {what}, % of {len(own)}", share, at_least=97, note=str(dict(counts)))
    outcomes |= {image: outcome(image, truth) for image, truth in others}
    print("Elliott 920:", dict(Counter(outcomes[image] for image, _ in others)))
    wrong = [image.name for image, one in outcomes.items() if one == "wrong"]
    figure("tapes that differ from their transcription with exit 0", len(wrong), at_most=0, note=" ".join(wrong))

    for what, is_turned in (("as stored", False), ("turned", True)):
        counts = Counter()
        for number, (image, _) in enumerate([*ascii_tapes, *others]):
            way = ORIENTATIONS[(1 + number % 7) * is_turned]
            verdict = judge(way.turn(image.read_bytes()), known_codes())
            is_right = number < len(ascii_tapes) and (verdict.best.code.name, verdict.best.orientation) == (
                "ascii",
                way,
            )
            counts[
                "no fit" if verdict.misfit else "unclear" if verdict.doubt else "clear" if is_right else "wrong"
            ] += 1
        figure(f"wrongly clear, {what}, of {counts.total()}", counts["wrong"], at_most=0, note=str(dict(counts)))


def true_table(tapes):
    """The 920's printing keys, from the tapes whose frames and characters pair off once the others are taken out."""
    white, silent = {0x12: "\n", 0x14: " ", 0x90: " "}, bytes([0x00, 0xFF, 0x9C])
    votes = Counter()
    for image, text in tapes:
        frames, characters = image.read_bytes().translate(None, bytes(white) + silent), "".join(text.split())
        if len(frames) == len(characters):
            votes.update(zip(frames, characters, strict=True))
    return dict(pair for pair, _ in reversed(votes.most_common())) | white


def learning(archive):
    tapes = list(tapes_of(archive, ".920"))
    truth, random = true_table(tapes), np.random.default_rng(1)
    for what, place, slips in (("the start", 0, 0), ("the middle", 0.5, 0), ("the middle, 4 slips", 0.5, 4)):
        counts = Counter()
        for image, text in (tape for tape in tapes if len(tape[1]) >= TYPED):
            passage = text[int(place * (len(text) - TYPED)) :][:TYPED]
            typed = with_slips(passage, slips, random)
            try:
                code = parse_code(learn(image, typed).toml, image)
            except MethodError:
                counts["refused"] += 1
                continue
            keys = {frame: lower.replace("\t", " ") for frame, (lower, _) in code.characters.items()}
            is_wrong = any(truth.get(frame) != key for frame, key in keys.items())
            counts["wrong" if is_wrong else "lacks a key" if {*passage} & {*typed} - {*keys.values()} else "right"] += 1
        share = 100 * counts["right"] / counts.total()
        figure(f"920 tables right, from {what}, % of {counts.total()}", share, at_least=90, note=str(dict(counts)))


if __name__ == "__main__":
    if folder := os.environ.get("SAIK3_ELLIOTT_ARCHIVE"):
        reading(Path(folder))
        learning(Path(folder))
    else:
        print("skipped: set SAIK3_ELLIOTT_ARCHIVE to measure on real tapes")
