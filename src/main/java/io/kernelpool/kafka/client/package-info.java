/** Senders, readers and watchers that work beside the topology. */
@NullMarked
package io.kernelpool.kafka.client;

import org.jspecify.annotations.NullMarked;
