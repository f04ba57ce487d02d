/** Hubverse folders and their truth. */
@NullMarked
package io.kernelpool.files.hub;

import org.jspecify.annotations.NullMarked;
