/** The Avro schemas as each release had them, which its programs still read and write by. */
@NullMarked
package io.kernelpool.wire.released;

import org.jspecify.annotations.NullMarked;
