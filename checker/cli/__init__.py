"""This package is the command line. It reads the arguments, runs a command, and delivers the result."""
