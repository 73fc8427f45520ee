"""The peripherals. Each has its own file."""
