/** What goes into the engine and what comes out, free of any wire format. */
@NullMarked
package io.kernelpool.event;

import org.jspecify.annotations.NullMarked;
