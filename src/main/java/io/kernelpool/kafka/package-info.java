/** All that knows Kafka. This package runs the topology as an application. */
@NullMarked
package io.kernelpool.kafka;

import org.jspecify.annotations.NullMarked;
