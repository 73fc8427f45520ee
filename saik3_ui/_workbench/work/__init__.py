"""Running command lines for the workbench. Nothing here knows of Bokeh."""
