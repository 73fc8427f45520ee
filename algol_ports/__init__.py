"""Modern ports of three methods, free of the limits of 1975: blocking, depth_matching and inversion."""
