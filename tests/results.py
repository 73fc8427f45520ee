"""What every well and result must do for a notebook user."""

import copy
import pickle
import re
from html.parser import HTMLParser

from tapes.common.results import Tabular

OUR_TAGS = {"div", "p", "b", "span", "table", "thead", "tbody", "tr", "th", "td", "ul", "li"}
MARKUP = "<i>A&B</i>"  # give this to a well or a curve as its name


def check_shown(result):
    """It has a short repr and a view without foreign markup, it pickles and copies, and its advice is for Python."""
    assert len(repr(result)) < 500
    tags, parser = set(), HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.add(tag)
    parser.feed(result._repr_html_())
    assert "table" in tags
    assert tags <= OUR_TAGS
    assert len(result._repr_html_()) < 30_000
    for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result), copy.copy(result)):
        assert twin._repr_html_() == result._repr_html_()
    assert [text for text in getattr(result, "warnings", ()) if re.search(r"(?<![\w-])--[a-z]", text)] == []
    if isinstance(result, Tabular):
        for name, columns in result._tables().items():
            assert list(result.to_pandas(name)) == list(columns)
