"""A model of the ODRA-1204: storage, arithmetic, devices and console."""
