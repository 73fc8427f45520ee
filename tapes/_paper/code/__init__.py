"""Frames, and the codes that give them their characters."""
