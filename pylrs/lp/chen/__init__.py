"""Chen, Pardalos and Saunders, report SOL 93-5 (1993)."""
