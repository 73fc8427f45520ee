"""The page Tape."""
