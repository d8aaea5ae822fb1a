"""The sizes past which a file is refused. Each is far above what real files need."""

import attrs

#: Characters in one line, one row with quoted line breaks, or one JSON record.
ROW_LENGTH = 2**26
#: As many as a spreadsheet has.
COLUMNS = 2**14
#: Levels of lists and objects in one JSON record.
NESTING = 64
#: Columns that the objects inside JSON records may add. Further paths stay in the JSON text.
NESTED_COLUMNS = 500
#: Cells in a sheet of an xls or ods workbook, which is held whole.
SHEET_CELLS = 2**25
#: Rows that are searched for the header.
HEADER_ROWS = 50
#: A compressed file may unpack to `UNPACKED_FLOOR` bytes or `UNPACKED_RATIO` times its own size.
UNPACKED_FLOOR = 2**26
UNPACKED_RATIO = 200
#: Cells that may be filled in for short rows, beyond `PADDING_RATIO` for each cell that is there.
PADDING_FLOOR = 2**22
PADDING_RATIO = 50


@attrs.frozen
class Limits:
    """The limits that a plugin's own readers share with the core's, as ``pairrank.LIMITS``.

    Attributes
    ----------
    record_length, nesting
        The most characters and levels in a record.
    archive_layers
        How deep an archive of many files may be.
    unpacked_ratio, archive_allowance
        It may unpack to this many times its size, plus this many bytes.
    """

    record_length: int = ROW_LENGTH
    nesting: int = NESTING
    unpacked_ratio: int = UNPACKED_RATIO
    archive_allowance: int = 2**28
    archive_layers: int = 4


LIMITS = Limits()
