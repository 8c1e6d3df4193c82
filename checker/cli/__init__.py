"""The command line: a file per command. Arguments in, a result to render, an exit code out."""
