"""Why there is no proof: counterexamples, waveforms, advice and names."""
