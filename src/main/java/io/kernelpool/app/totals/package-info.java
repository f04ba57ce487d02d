/** The sums of scores that the summary and the dashboard share. */
@NullMarked
package io.kernelpool.app.totals;

import org.jspecify.annotations.NullMarked;
