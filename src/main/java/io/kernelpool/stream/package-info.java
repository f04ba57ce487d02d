/** The engine on Kafka: the topology, its stores and topics, and the clients around it. */
@NullMarked
package io.kernelpool.stream;

import org.jspecify.annotations.NullMarked;
