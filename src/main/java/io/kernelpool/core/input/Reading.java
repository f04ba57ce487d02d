package io.kernelpool.core.input;

/** What a line or a record turned out to be: an {@link Input}, or else its rejection. */
public interface Reading {}
