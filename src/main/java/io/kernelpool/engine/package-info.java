/**
 * Rounds and event time. An input and a group's state go in, and results come out. Nothing here
 * knows Kafka, Avro or files, and the wall clock is only ever passed in.
 *
 * <p>This package decides what happens when, for a whole group. Those below do it, for one series.
 */
@NullMarked
package io.kernelpool.engine;

import org.jspecify.annotations.NullMarked;
