/** Dates and times as people write them. */
@NullMarked
package io.kernelpool.files.time;

import org.jspecify.annotations.NullMarked;
