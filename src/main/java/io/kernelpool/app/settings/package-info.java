/** The settings file. */
@NullMarked
package io.kernelpool.app.settings;

import org.jspecify.annotations.NullMarked;
