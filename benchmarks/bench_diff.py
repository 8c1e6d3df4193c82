"""Every bundled comparison as a whole process, beside `ruleproof list`."""

from itertools import pairwise

from timing import command, medians, table

import ruleproof

book = ruleproof.load()
comparisons = [
    [f"{rule}@{each.first_day or each.last_day}" for each in pair]
    for rule in book.rules
    for pair in pairwise(book.versions(rule))
]
for pair in (
    ("mkt-967NY-a", "arca-6.60-a"),
    ("mkt-967NY-b", "arca-6.60-b"),
    ("mkt-925NY-b-4", "arca-6.37-b-1"),
):
    comparisons += [[f"{rule}@{day}" for rule in pair] for day in ("2014-01-02", "2015-01-02")]
for reading in ("collar_basis=at_entry", "sweep_edge=exclusive", "balance_display=first_fill_price"):
    comparisons.append(["mkt-967NY-a", "--reading", reading])

contenders = {"list": command("list")} | {
    " ".join(["diff", *each]): command("diff", *each, codes=(0, 1)) for each in comparisons
}
seconds = medians(contenders, rounds=3)
rows = [(f"`{name}`", f"{each:.1f}", f"{each / seconds['list']:.1f}") for name, each in seconds.items()]
table("Comparisons", ["Command", "Seconds", "Times `list`"], rows)
