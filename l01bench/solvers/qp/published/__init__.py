"""The methods as their papers print them, with none of our changes."""
