"""Core, drum and overlays."""
