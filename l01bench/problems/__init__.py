"""The mathematics: spaces, losses, the box QP with its projection, and certificates."""
