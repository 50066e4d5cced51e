"""What a column means: numbers, dates, categories, an id or the label."""
