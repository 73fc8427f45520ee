"""The reading of a data tape from its files, for the other packages. Not public API."""

from tapes._paper.images.reels import load_data_tape as load_data_tape
