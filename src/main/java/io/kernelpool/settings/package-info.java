/** Settings as users write them, in YAML or as a flag's text. */
@NullMarked
package io.kernelpool.settings;

import org.jspecify.annotations.NullMarked;
