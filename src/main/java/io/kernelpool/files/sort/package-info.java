/** Sorting that spills to disk. */
@NullMarked
package io.kernelpool.files.sort;

import org.jspecify.annotations.NullMarked;
