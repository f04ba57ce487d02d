package io.kernelpool.engine.state.settled;

import io.kernelpool.engine.state.open.PoolRevision;

/** What it takes to score a settled round again, should its outcome be corrected. */
public record RevisableRound(PoolRevision pool, int revision) {}
