/** Raises and clears alerts, each once. */
@NullMarked
package io.kernelpool.engine.alerts;

import org.jspecify.annotations.NullMarked;
