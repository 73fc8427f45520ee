"""What all packages share: errors, array types, names, units, roles and `Well`. Not public API."""
