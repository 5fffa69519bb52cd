"""The network that every pass works on, and the obligations that are stated about it."""
