/** The flags that commands share. */
@NullMarked
package io.kernelpool.cli.options;

import org.jspecify.annotations.NullMarked;
