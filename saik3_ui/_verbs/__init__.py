"""A folder a verb. Its `command.py` has `configure(parser)` and `execute(args)`, and its docstring is the help."""
