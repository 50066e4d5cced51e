"""A method fitted to all the rows of a user's file, with all that it needs to answer new ones."""
