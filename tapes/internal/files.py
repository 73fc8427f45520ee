"""Well files, as far as the other packages need them. Not public API."""

from tapes._files.assembly import checked_depth_unit as checked_depth_unit
from tapes._files.depths import likely_depth_unit as likely_depth_unit
from tapes._files.digits import constant_step as constant_step
from tapes._files.digits import exact_decimals as exact_decimals
from tapes._files.formats import is_tape as is_tape
from tapes._files.formats import output_suffix as output_suffix
from tapes._files.limits import MAX_BYTES as MAX_BYTES
from tapes._files.nulls import USUAL_NULLS as USUAL_NULLS
from tapes._files.nulls import null_mask as null_mask
from tapes._files.source import ChoiceNeededError as ChoiceNeededError
from tapes._files.source import naming as naming
from tapes._files.source import read_bytes as read_bytes
from tapes._files.table.writer import write_table as write_table
from tapes._files.text import plain_text as plain_text
from tapes._files.text import read_lines as read_lines
