package io.kernelpool.event;

/** What a line or a record turned out to be. */
public sealed interface Reading permits Input, Rejected {}
