/** Wide and long tables of forecasts. */
@NullMarked
package io.kernelpool.files.table;

import org.jspecify.annotations.NullMarked;
