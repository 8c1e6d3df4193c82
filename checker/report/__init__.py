"""Every result for a rulebook, gathered for the compliance report."""
