"""A tape as a file: images, drawings and reels."""
