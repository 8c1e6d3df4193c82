"""Builds the pattern for numbers in prose that name something, and so must not be read as figures.

In "Rule 611 caps 500 shares, see 79 FR 75223", only 500 is a figure. `CITATION` matches the other numbers,
with the words that show what they are. `rulebook.citations` defines the form of a rule's citation.
"""

import re

from ..rulebook.citations import LABELS_AFTER_RULE, LIST_SEPARATOR, PARAGRAPH_LABEL, RULE_NUMBER
from .known_names import index_names

_MONTH = (
    r"(?:Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?"
    r"|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)\b\.?"
)
_YEAR = r"(?:19|20)[0-9]{2}"
# A date such as "December 17, 2014".
DATE = rf"{_MONTH},? [0-9]{{1,2}},? {_YEAR}"

# This goes after a number, and fails if more digits or a unit follow, which would make it an amount.
_NOT_AN_AMOUNT = (
    r"(?![0-9%]|[.,:][0-9]| (?:contract|share|percent|million|cent|second|minute|(?:business )?day))"
)
# The number of a rule or of a part of a document, such as "6.60(a)", "4" or ".01".
_PART_NUMBER = rf"\.?{RULE_NUMBER}{_NOT_AN_AMOUNT}{LABELS_AFTER_RULE}?"
_MORE_PART_NUMBERS = rf"(?:{LIST_SEPARATOR}{_PART_NUMBER})*"

_PAGE = r"[0-9]+(?:,[0-9]{3})?"
_PAGE_SEPARATOR = r"(?:, (?:and )?|-| and )(?:at )?"
# One or more pages, such as "37496, 37501-02". A later number is not a page if a word follows it.
_PAGES = rf"{_PAGE}(?:{_PAGE_SEPARATOR}{_PAGE}(?![0-9%]|\.[0-9]| [A-Za-z]))*"
# The date that may end a citation, such as " (June 9, 2005)" or " (D.C. Cir. 2010)".
_OPTIONAL_DATE = rf"(?:,? \((?:[^()]{{0,30}} )?(?:{DATE}|{_YEAR})\))?"

# Words for the parts of a law or a document. In the plural, they may be followed by a list of numbers.
_PART_WORDS = (
    r"Rule|[Ss]ection|Sec\.|§§?|Chapter|Article|Part|Title|[Pp]aragraph|(?:[Ff]oot)?[Nn]ote|Item|Exhibit|Appendix"
    r"|Tier|Table|Figure|Chart|Form|Schedule|Amendment|[Pp]age|No\.|Nos\.|Year|Phase|Quarter"
)
# Other words that are followed by a single identifying number, as in "Example 2" and "Market Maker 1".
_LABEL_WORDS = (
    r"Commentary|Material|Policy|Regulation|Level|Step|Example|Scenario|Illustration|Leg|Series|Maker|Member"
    r"|Participant|Customer|Exchange|Options|Equity|General|Alert|Notice|Circular|Update|FAQ|Category"
)
# The name of an index may be joined to its number by a hyphen.
_INDEX_WORDS = "|".join(re.escape(name) + "-?" for name in index_names())
# The names of the Federal Register, of law reports and of the Statutes at Large.
_REPORTERS = r"FR|Fed\. ?Reg\.|F\. ?[234](?:d|th)|U\.S\.|Stat\.|S\.E\.C\."
# Words that refer back to a source that has been cited in full.
_SHORT_FORMS = r"[Ii]d\.|supra(?: note [0-9]+)?|Letter(?: [IVX]+)?|Release|Notice|Approval Order|Memo|Filing"
# This goes after one or two digits in parentheses, and fails if a number comes just before, as in "$1.05 (10)".
_NOT_AFTER_A_NUMBER = r"(?<![0-9] \(.)(?<![0-9] \(..)(?<![0-9]\(.)(?<![0-9]\(..)"

# Each pattern is under an example of what it matches. Where several match, the first one wins.
_NUMBERS_THAT_NAME = (
    # Release No. 34-73544 (November 6, 2014)
    rf"Release Nos?\. ?(?:[0-9A-Z]{{2}}-)?[0-9]+{_OPTIONAL_DATE}",
    # 70 FR 37496, 37501 (June 29, 2005)
    rf"[0-9]+ (?:{_REPORTERS}),? (?:at )?{_PAGES}{_OPTIONAL_DATE}",
    # 15 U.S.C. 78s(b)(1)
    rf"[0-9]+ (?:U\.S\.C\.|C\.?F\.?R\.?) (?:§+ ?)?\S+{LABELS_AFTER_RULE}?{_MORE_PART_NUMBERS}",
    # supra note 3, at 12
    rf"(?:{_SHORT_FORMS}),? at {_PAGES}(?![0-9]*[:.][0-9])",
    # Rules 610, 611 and 612
    rf"(?:(?:{_PART_WORDS})s|§§|Nos\.) ?{_PART_NUMBER}{_MORE_PART_NUMBERS}",
    # Rule 6.60(a), or Notice 15-46
    rf"(?:{_PART_WORDS}|{_LABEL_WORDS}|{_INDEX_WORDS}) ?{_PART_NUMBER}(?:-[0-9A-Z]{{1,3}}\b(?![.,][0-9]))?",
    # Bulletin 2014-12
    rf"[A-Z][a-z]+ {_YEAR}-[0-9]+\b",
    # Year N+1
    r"(?:Year|Day|Month) [A-Z] ?[-+] ?[0-9]",
    # The 2 of (b)(2)
    r"(?<=[A-Za-z]\)\()[0-9]+\)",
    # Order 1
    rf"(?:Order|Quote|Trade|Firm|Day|Month) [1-9]{_NOT_AN_AMOUNT}",
    # 6.60(a)(1), without the word "Rule"
    rf"{RULE_NUMBER}\([a-z]{{1,4}}\)(?:{PARAGRAPH_LABEL})*",
    # SR-VENUE-2014-01
    r"SR-\S+",
    # https://example.com/2014
    r"https?://\S+",
    # 34-73544
    r"34-[0-9]+",
    # #2
    r"# ?[0-9]+",
    # The 19 of COVID-19
    r"(?<=[A-Za-z]-)[0-9]+(?![0-9%]|[.,][0-9]|[- ][a-z])",
    # June 2014
    rf"{_MONTH} (?:of )?{_YEAR}(?![0-9])",
    # 2014-2015, or 2014-15
    rf"{_YEAR}-(?:{_YEAR}|[0-9]{{1,3}}\b)",
    # since 2014
    rf"(?:[Ii]n|of|since|for|from|during|year|until|through|between|and|to|pre-) ?{_YEAR}{_NOT_AN_AMOUNT}",
    # The year in "the 2014 study"
    rf"{_YEAR}(?= (?:[A-Z][A-Za-z]+|data|study|report|dollars|budget|[Aa]mendments?|filing))",
    # The ratio 3:1
    r"[0-9]:[0-9](?![0-9])",
    # 2nd
    r"[0-9]+(?:st|nd|rd|th)\b",
    # The 1 of "either (1) a bid"
    rf"(?<=\()[0-9]{{1,2}}(?=\)(?:[ ,;.(]|$)){_NOT_AFTER_A_NUMBER}",
    # "1. " or "1) " at the start of a paragraph
    r"^[0-9]{1,2}[.)] ",
)
CITATION = "|".join(_NUMBERS_THAT_NAME)
