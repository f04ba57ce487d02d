/** The engine on Kafka Streams: the topology, its processors and its stores. */
@NullMarked
package io.kernelpool.kafka.topology;

import org.jspecify.annotations.NullMarked;
