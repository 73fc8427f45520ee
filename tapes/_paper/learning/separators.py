"""The separators and signs of a numeric tape, told from what stands between its numbers.

A separator follows numbers. A sign follows a separator and leads a number, but so do padding and a new line after a
space; these give themselves away by repeating, by evening out the width, or by ending the tape.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from itertools import pairwise

Keys = dict[int, tuple[str, float]]  # a frame's character, and the confidence

_LEAST_SHARE = 0.01  # of the numbers, that a separator follows
_MOST_FRAMES = 5_000_000


class _Gaps:
    def __init__(self, frames: bytes, of_numbers: Collection[int]) -> None:
        self.frames = frames
        parts = re.split(b"([%b]+)" % re.escape(bytes(of_numbers)), frames[:_MOST_FRAMES])
        self.numbers, self.gaps = parts[1::2], parts[:-1:2]  # each number with the gap before it
        self.kinds = Counter(self.gaps[1:])
        self.counts = Counter(frames[:_MOST_FRAMES])
        self.separators = self._separators()
        self.leads = self._tally(lambda gap: gap[-1:] if self._ends_in_sign(gap) else ())

    def _ends_in_sign(self, gap: bytes) -> bool:
        return len(gap) > 1 and gap[-1] != gap[-2] and set(gap[:-1]) <= self.separators

    def _tally(self, frames_of: Callable[[bytes], Iterable[int]]) -> Counter[int]:
        """In how many gaps each frame is picked out."""
        tally: Counter[int] = Counter()
        for gap, count in self.kinds.items():
            tally.update(dict.fromkeys(frames_of(gap), count))
        return tally

    def _separators(self) -> set[int]:
        """Frames that often follow a number, or pad a gap, or stand alone amid such frames."""
        least = max(_LEAST_SHARE * len(self.numbers), 2)
        following = self._tally(lambda gap: gap[:1])
        padding = self._tally(lambda gap: (one for one, other in pairwise(gap) if one == other and len(set(gap)) <= 4))
        found = {frame for frame, count in (following | padding).items() if count >= least}
        amid = self._tally(lambda gap: others if len(others := set(gap[:-1]) - found) == 1 else ())
        return found | {frame for frame, count in amid.items() if count >= max(least, 0.9 * self.counts[frame])}

    def led_by(self, frame: int) -> list[bool]:
        return [gap[-1:] == bytes([frame]) for gap in self.gaps]

    def evens_width(self, frame: int) -> bool:
        widths = Counter(len(number) + led for number, led in zip(self.numbers, self.led_by(frame), strict=True))
        return max(widths.values()) >= 0.995 * len(self.numbers) > self.leads[frame] >= 5

    def ends_lines(self, frame: int) -> bool:
        """Whether it ends the tape, or comes at even counts of numbers where nothing else can be the new line."""
        places = [at for at, led in enumerate(self.led_by(frame)) if led]
        lengths = Counter(after - before for before, after in pairwise(places))
        length, count = lengths.most_common(1)[0] if lengths else (0, 0)
        is_even = len(self.separators) == 1 and length > 1 and count >= max(0.9 * len(places), 5)
        return is_even or self.frames[-1] == frame

    def may_be_exponent(self, frame: int) -> bool:
        after = [number for gap, number in zip(self.gaps, self.numbers, strict=True) if gap[:1] == bytes([frame])]
        return len(after) <= 0.6 * len(self.numbers) and max(map(len, after), default=3) <= 2


def separators_and_signs(frames: bytes, of_numbers: Collection[int]) -> Keys:
    """For an upright tape whose digits and point are known. Frames of other text are left out."""
    gaps = _Gaps(frames, of_numbers)
    keys = {frame: (" ", 0.5 if gaps.may_be_exponent(frame) else 1.0) for frame in gaps.separators}
    if not keys:
        return keys
    has_text = sum(frame not in of_numbers for frame in gaps.counts) > len(keys) + 4
    signs: Keys = {}
    for frame, leads in gaps.leads.most_common():
        count = gaps.counts[frame]
        if frame in gaps.separators:
            # As in 12.5-13.0, where a number fills its field.
            always_leads = sum(n for gap, n in gaps.kinds.items() if gap[-1] == frame) >= 0.999 * count
            if always_leads and leads >= 0.1 * count and not gaps.ends_lines(frame):
                signs[frame] = "-", 0.6
        elif leads < 0.25 * count and not has_text:
            continue
        elif gaps.evens_width(frame) or gaps.ends_lines(frame):
            keys[frame] = " ", 0.96
        else:
            signs[frame] = (
                "-",
                0.5 if leads >= 0.99 * len(gaps.numbers) else 1 - 0.5 ** min(leads + 2 * (not has_text), 50),
            )
    first_two = list(signs)[:2]
    if len(first_two) == 2 and sum(gaps.counts[frame] for frame in first_two) >= 0.9 * len(gaps.numbers):
        # With both signs written, a series is as smooth as its negative.
        keys |= {first_two[0]: ("+", 0.75), first_two[1]: ("-", 0.75)}
    elif signs:
        keys[first_two[0]] = signs[first_two[0]]
    return _with_new_line(keys, gaps)


def _with_new_line(keys: Keys, gaps: _Gaps) -> Keys:
    """The separator that ends the tape ends its lines too. Failing that, it is the rarest."""
    separators = sorted((frame for frame, (key, _) in keys.items() if key == " "), key=gaps.counts.__getitem__)
    rare = [frame for frame in separators if gaps.counts[frame] <= 2 * gaps.counts[separators[0]]]
    chosen = [*(frame for frame in gaps.frames[:-3:-1] if frame in rare), *rare][:1]
    return keys | {frame: ("\n", keys[frame][1]) for frame in chosen}
