"""Finding the layers and the parameters that fit the data."""
