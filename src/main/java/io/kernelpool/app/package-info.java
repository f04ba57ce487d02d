/** What people run and look at. */
@NullMarked
package io.kernelpool.app;

import org.jspecify.annotations.NullMarked;
