"""The main loop and its parts: matching, hypotheses, contexts, evaluation and look-ups."""
