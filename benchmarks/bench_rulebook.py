"""The commands that go over the whole rulebook, each as a whole process, beside `ruleproof check`."""

from timing import command, medians, table

command("check")()
seconds = medians({name: command(name) for name in ("check", "lint", "coverage", "report")}, rounds=1)
rows = [(f"`{name}`", f"{each:.1f}", f"{each / seconds['check']:.0f}") for name, each in seconds.items()]
table("The whole rulebook", ["Command", "Seconds", "Times `check`"], rows)
