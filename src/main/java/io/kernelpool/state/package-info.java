/** What a series remembers, as immutable records in tables, and the bytes that they are kept as. */
@NullMarked
package io.kernelpool.state;

import org.jspecify.annotations.NullMarked;
