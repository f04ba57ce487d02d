/**
 * Kernelpool as a library: scoring, pooling, and the topology for one's own Streams application.
 * This package and the generated {@code io.kernelpool.avro} are the public API. All others are
 * internal, and may change in any release.
 */
@NullMarked
package io.kernelpool.api;

import org.jspecify.annotations.NullMarked;
