"""Templates and the stylesheet for written reports."""
