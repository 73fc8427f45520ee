"""Eight-track paper tape: codes, images and the data-tape grammar."""
