"""The workbench: a Bokeh application that runs the command's own verbs, and shows what they write.

A page turns its form into a command line. `work` runs that in a process of its own, in a folder that holds only its
inputs. `parts` are what the `pages` are built of, `desk` holds the pages of one browser tab, and `server` serves them.
"""
