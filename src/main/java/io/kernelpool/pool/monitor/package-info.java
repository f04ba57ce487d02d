/** Statistical tests, and the detectors behind alerts. */
@NullMarked
package io.kernelpool.pool.monitor;

import org.jspecify.annotations.NullMarked;
