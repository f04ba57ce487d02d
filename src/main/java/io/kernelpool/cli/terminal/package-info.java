/** What a command prints, and how it ends. */
@NullMarked
package io.kernelpool.cli.terminal;

import org.jspecify.annotations.NullMarked;
