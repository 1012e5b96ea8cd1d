"""Which way time runs, and the order in which each layout guesses its roles."""
