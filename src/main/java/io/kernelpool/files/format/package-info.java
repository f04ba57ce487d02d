/** CSV, Excel and Parquet files as sheets. */
@NullMarked
package io.kernelpool.files.format;

import org.jspecify.annotations.NullMarked;
