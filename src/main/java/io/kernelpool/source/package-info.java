/** Users' files, as they were saved, to events in time order. */
@NullMarked
package io.kernelpool.source;

import org.jspecify.annotations.NullMarked;
