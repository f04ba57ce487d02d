package io.kernelpool.state;

/** What it takes to score a settled round again, should its outcome be corrected. */
public record Revisable(PoolRevision pool, int revision) {}
