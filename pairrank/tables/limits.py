"""The sizes past which a file is refused. Each is far above what real tables need."""

#: Characters in one line, one row with quoted line breaks, or one JSON record.
ROW_LENGTH = 2**26
#: As many as a spreadsheet has.
COLUMNS = 2**14
#: Levels of lists and objects in one JSON record.
NESTING = 64
#: Rows that are searched for the header.
HEADER_ROWS = 50
#: A compressed file may unpack to `UNPACKED_FLOOR` bytes or `UNPACKED_RATIO` times its own size.
UNPACKED_FLOOR = 2**26
UNPACKED_RATIO = 200
#: Cells that may be filled in for short rows, beyond `PADDING_RATIO` for each cell that is there.
PADDING_FLOOR = 2**22
PADDING_RATIO = 50
