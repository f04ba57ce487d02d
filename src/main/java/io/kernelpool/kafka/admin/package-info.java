/** Checks, prepares and resets a cluster. */
@NullMarked
package io.kernelpool.kafka.admin;

import org.jspecify.annotations.NullMarked;
