"""Well files. Each format's code is loaded when a file needs it, so that a run starts fast."""
