/** The Avro schemas as each release had them, which its programs still read and write by. */
@NullMarked
package io.kernelpool.released;

import org.jspecify.annotations.NullMarked;
