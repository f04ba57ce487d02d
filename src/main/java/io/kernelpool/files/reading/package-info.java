/** What every reader is told, and how it reports back. */
@NullMarked
package io.kernelpool.files.reading;

import org.jspecify.annotations.NullMarked;
