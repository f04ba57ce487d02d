/**
 * The fields of each record. JSON is written from the Avro records, and Avro is read through the
 * JSON parser, so the two formats can't drift apart.
 */
@NullMarked
package io.kernelpool.wire.json;

import org.jspecify.annotations.NullMarked;
