"""What lies above the segments: the main program, its variants, corrections and cycles, and the result."""
