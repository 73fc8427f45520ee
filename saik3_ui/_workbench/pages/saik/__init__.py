"""The page SAIK-3."""
