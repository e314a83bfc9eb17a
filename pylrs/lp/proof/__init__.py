"""From a basis that doubles have guessed to an answer that is proved."""
