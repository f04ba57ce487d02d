/** How a setting is declared, and read from YAML or a flag's text. */
@NullMarked
package io.kernelpool.core.setting;

import org.jspecify.annotations.NullMarked;
