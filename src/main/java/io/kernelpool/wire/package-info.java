/** JSON and Avro to and from the engine's records. */
@NullMarked
package io.kernelpool.wire;

import org.jspecify.annotations.NullMarked;
