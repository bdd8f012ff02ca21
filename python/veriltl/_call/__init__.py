"""The call: from a formula and arrays to the verified library. It knows no framework."""
