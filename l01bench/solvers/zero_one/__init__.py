"""The 0/1 loss: Newton, ADMM, and their starts."""
