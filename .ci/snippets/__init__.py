"""The parts of .ci/docs."""
