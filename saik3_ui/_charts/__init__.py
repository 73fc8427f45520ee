"""Charts, a file a verb. Import these only when a chart is drawn: matplotlib is slow to load."""
