/** All that knows format version 1, which is migrated as it is loaded. */
@NullMarked
package io.kernelpool.store.v1;

import org.jspecify.annotations.NullMarked;
