"""Mixed load on a server that is killed again and again."""
