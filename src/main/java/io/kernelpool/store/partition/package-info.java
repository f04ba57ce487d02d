/** Runs the groups of one partition over a store. */
@NullMarked
package io.kernelpool.store.partition;

import org.jspecify.annotations.NullMarked;
