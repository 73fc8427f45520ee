"""What the other packages of this project use of `_files` and `_paper`. Not public API.

There is a module for each kind of use, so that a run loads only what it needs.
"""
