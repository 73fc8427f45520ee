"""Reading a model off the logs of a well that comes without one."""
