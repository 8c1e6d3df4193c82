"""A result value -> text, JSON, HTML, Markdown, JUnit XML or CSV."""
