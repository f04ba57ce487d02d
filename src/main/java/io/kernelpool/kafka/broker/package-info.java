/** The built-in broker, and the repair of its folder. */
@NullMarked
package io.kernelpool.kafka.broker;

import org.jspecify.annotations.NullMarked;
