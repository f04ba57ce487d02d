/** The addresses of a round, a track and a group. */
@NullMarked
package io.kernelpool.core.id;

import org.jspecify.annotations.NullMarked;
