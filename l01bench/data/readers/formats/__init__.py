"""From a file to columns of cells, before anything is decided about their meaning."""
