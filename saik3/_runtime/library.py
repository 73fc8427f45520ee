"""The lengths of the twelve segments, in words.

Their number and their jobs are stated. Their names and lengths are assumed, to fill the stated 20K.
"""

SEGMENT_WORDS = {
    "reading": 1536,
    "interpolation": 1280,
    "mathematics": 2048,
    "depth fitting": 1280,
    "radiometry": 1792,
    "lines": 2048,
    "parameters": 2048,
    "interpretation": 1792,
    "printing": 2048,
    "punching": 1280,
    "descriptions": 2048,
    "headings": 1280,
}
