/**
 * Rounds and event time. An event and a series' state go in; results come out. Nothing here knows
 * Kafka, Avro or files, and the wall clock is only ever passed in.
 */
@NullMarked
package io.kernelpool.engine;

import org.jspecify.annotations.NullMarked;
