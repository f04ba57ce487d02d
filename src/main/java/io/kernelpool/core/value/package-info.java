/** What an outcome is, and the guards on users' numbers. */
@NullMarked
package io.kernelpool.core.value;

import org.jspecify.annotations.NullMarked;
