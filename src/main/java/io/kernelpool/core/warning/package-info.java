/** Trouble that the service outlives, as a line in the log and a count for its metrics. */
@NullMarked
package io.kernelpool.core.warning;

import org.jspecify.annotations.NullMarked;
