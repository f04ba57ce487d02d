/**
 * JSON and Avro to and from the engine's records. JSON is written from the Avro records, and Avro
 * is read through the JSON parser, so the two formats can't drift apart.
 */
@NullMarked
package io.kernelpool.wire;

import org.jspecify.annotations.NullMarked;
