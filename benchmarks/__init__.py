"""Speed and memory beside the peers. `python -m benchmarks` rewrites benchmarks/README.md."""
