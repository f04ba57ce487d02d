/** Known tools' layouts, as declarations that put a sheet in the readers' own words. */
@NullMarked
package io.kernelpool.files.layout;

import org.jspecify.annotations.NullMarked;
