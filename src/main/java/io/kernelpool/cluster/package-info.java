/** The administration of a Kafka cluster: its topics, its backlog and the clients that reach it. */
@NullMarked
package io.kernelpool.cluster;

import org.jspecify.annotations.NullMarked;
