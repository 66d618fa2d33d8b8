"""A recorded episode for users, and the files that it is saved as."""
