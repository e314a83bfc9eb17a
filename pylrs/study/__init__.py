"""Tools for studying the published algorithm: trace, audit and the paper's claims."""
