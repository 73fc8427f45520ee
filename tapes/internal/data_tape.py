"""The data tape, as far as SAIK-3 needs it beside the public names. Not public API."""

from tapes._paper.grammar.wells import implied_count as implied_count
