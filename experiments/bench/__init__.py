"""The benchmark: veriltl against unverified losses, and against itself."""
