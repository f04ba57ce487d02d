/** A table of cells, whatever file it came from. */
@NullMarked
package io.kernelpool.files.sheet;

import org.jspecify.annotations.NullMarked;
