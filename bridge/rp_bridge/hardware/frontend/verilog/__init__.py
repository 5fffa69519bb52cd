"""From slang's tree to gates, and whether an X can reach the output."""
