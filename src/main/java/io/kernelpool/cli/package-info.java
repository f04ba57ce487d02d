/** The command line: commands, settings files and wiring. */
@NullMarked
package io.kernelpool.cli;

import org.jspecify.annotations.NullMarked;
