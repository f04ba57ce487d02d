/** Users' files, as they were saved, to events in time order. */
@NullMarked
package io.kernelpool.files;

import org.jspecify.annotations.NullMarked;
