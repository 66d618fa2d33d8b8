"""From a name, a file or an object to a player in a seat."""
