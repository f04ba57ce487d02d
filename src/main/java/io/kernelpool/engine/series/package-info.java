/**
 * One series as the engine's parts see it: its settings, its tracks, and a round set against its
 * outcome.
 */
@NullMarked
package io.kernelpool.engine.series;

import org.jspecify.annotations.NullMarked;
