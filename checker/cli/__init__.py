"""The command line, which reads the arguments, runs a command, and prints or saves the result."""
