/** Text in any encoding and compression, and JSON Lines. */
@NullMarked
package io.kernelpool.files.text;

import org.jspecify.annotations.NullMarked;
