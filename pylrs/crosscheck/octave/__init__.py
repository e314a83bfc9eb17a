"""Running M-code: in a session here, by hand elsewhere, or long ago for the recordings."""
