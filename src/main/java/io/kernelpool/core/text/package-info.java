/** Users' text and times, read and made fit to show. */
@NullMarked
package io.kernelpool.core.text;

import org.jspecify.annotations.NullMarked;
