"""The limits on the size of input, all set well above real use.

They keep a mistaken or hostile file from using up all of the machine's time or memory.
docs/reference/limits.md lists them in the same order, and a test checks that the two agree.
"""

# Files that are read whole
FILE_BYTES = 5_000_000  # a rule, example, calendar, map or template file
DATA_FILE_BYTES = 50_000_000  # an input file for `eval`, or an event file for `run`
YAML_DEPTH = 50  # levels of nesting
YAML_ALIAS_NODES = 100_000  # values that YAML aliases repeat

# Numbers
NUMBER_DIGITS = 30  # in a number that a user writes
COMPUTED_DIGITS = 300  # in a number that a rule computes
RATIO_DIGITS = 20_000  # in the denominator of an exact ratio

# Rules
EXPRESSION_CHARACTERS = 10_000
EXPRESSION_DEPTH = 100  # levels of nesting in one expression as it is written
RULE_DEPTH = 400  # levels of nesting once each definition is expanded where it is used
RULE_OPERATIONS = 100_000  # operations once each definition is expanded where it is used
LOOP_DEPTH = 4  # levels of `each` inside `each`

# Running a rule
LIST_ITEMS = 1_000_000
TIMER_FIRINGS = 30_000  # between two events
EXPLAINED_STEPS = 2_000  # a longer run is played in full, but only this many steps and the last are explained
READING_COMBINATIONS = 1_024  # ways to answer all the questions that a rule's text leaves open

# Logs
LOG_LINE_BYTES = 10_000_000
ARCHIVE_DEPTH = 4  # levels of archives inside archives
WORKBOOK_BYTES = 2_000_000_000  # an .xlsx workbook once it is unpacked
SHEET_ROWS = 1_048_576  # Excel's own limit

# Filings
FILING_BYTES = 200_000_000  # a PDF or .docx file
FILING_TEXT_BYTES = 50_000_000  # an XML, HTML or text file, or the unpacked text of a .docx
FILING_PAGES = 5_000  # in a PDF
