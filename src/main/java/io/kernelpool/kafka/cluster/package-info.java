/** Where a cluster is, what its topics are called, and what can be asked of it. */
@NullMarked
package io.kernelpool.kafka.cluster;

import org.jspecify.annotations.NullMarked;
