"""Results that can be cited: their model and digest, their renderings and their verification."""
