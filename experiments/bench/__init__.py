"""The benchmark: `tl.loss` against unverified losses, and against its own larger inputs."""
