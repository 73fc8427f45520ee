"""What lies below the segments: the job, the layout of the drum, control data and the records of findings."""
