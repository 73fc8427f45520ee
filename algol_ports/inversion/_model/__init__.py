"""The model: its names, constants and response equations, and the data that it fits."""
