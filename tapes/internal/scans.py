"""Scans of tape, for the other packages. This loads SciPy and Pillow."""

from tapes._paper.images.scan.joining import Piece as Piece
from tapes._paper.images.scan.reading import ScannedTape as ScannedTape
from tapes._paper.images.scan.reading import read_scans as read_scans
from tapes._paper.images.scan.sprockets import HOLE_RADIUS as HOLE_RADIUS
from tapes._paper.images.scan.sprockets import SPROCKET_RADIUS as SPROCKET_RADIUS
