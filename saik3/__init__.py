"""SAIK-3: porosity, clay and saturation from uncalibrated logs."""
