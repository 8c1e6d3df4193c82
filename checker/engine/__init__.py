"""Running the typed rule in Python: interpreted to explain a result, compiled to get many of them."""
