/** Joins tables into panels, names their series and members, and checks their numbers. */
@NullMarked
package io.kernelpool.files.panel;

import org.jspecify.annotations.NullMarked;
