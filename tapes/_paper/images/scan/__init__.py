"""Frames from scans and photographs of tape.

    picture     opens an image file, and samples it
    sprockets   finds rows of small holes, and follows one to its ends
    grid        fits the places of the data holes to such a row
    width       tells how many tracks there are, and on which side
    holes       judges each place: hole, paper or doubtful
    strip       reads one piece of tape
    sheet       reads every strip of one picture
    joining     makes one tape of the strips
    reading     does all this for a list of files, and words the doubts

A point of a picture is the complex number x + iy, in pixels from the top left corner. Lengths on the tape are in
pitches: frames and tracks are both a tenth of an inch apart, so the resolution that a file states is needed only for
the shape of its pixels.
"""
