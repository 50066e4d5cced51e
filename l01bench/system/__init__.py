"""All that differs between operating systems, containers and clusters."""
