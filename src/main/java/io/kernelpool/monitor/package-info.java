/** Statistical tests, and the detectors behind alerts. */
@NullMarked
package io.kernelpool.monitor;

import org.jspecify.annotations.NullMarked;
