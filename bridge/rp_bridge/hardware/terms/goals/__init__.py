"""The front end for goals of ACL2 about integers and their bits: the option :BIT-BLAST."""
