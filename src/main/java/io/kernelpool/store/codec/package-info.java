/** The keys and layouts of today's format. */
@NullMarked
package io.kernelpool.store.codec;

import org.jspecify.annotations.NullMarked;
