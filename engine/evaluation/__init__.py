"""Running a grammar over many sentences, and scoring what comes out."""
