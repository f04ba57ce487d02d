/** What users send, free of any wire format. */
@NullMarked
package io.kernelpool.core.input;

import org.jspecify.annotations.NullMarked;
