"""The steps of a proof, and the certificate that is written from them."""
