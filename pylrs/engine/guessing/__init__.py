"""The simplex method in doubles, which guesses bases. Nothing that it says is believed."""
