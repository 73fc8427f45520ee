"""Reading a damaged tape, from one read of it or from several."""
