"""Check the paper's examples and propositions."""
