/** What the schemes that learn over a group have in common: its clock, and common units. */
@NullMarked
package io.kernelpool.pool.scheme.group;

import org.jspecify.annotations.NullMarked;
