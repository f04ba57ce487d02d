/** The commands. */
@NullMarked
package io.kernelpool.cli;

import org.jspecify.annotations.NullMarked;
