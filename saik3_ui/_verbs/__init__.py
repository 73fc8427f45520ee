"""A file a verb. Each has `configure(parser)` and `execute(args)`, and its docstring is its help text."""
