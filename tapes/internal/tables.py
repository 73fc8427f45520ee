"""The reading of tables, for the other packages. Not public API."""

from tapes._files.cells import to_numbers as to_numbers
from tapes._files.table.reader import Table as Table
from tapes._files.table.reader import read_table as read_table
