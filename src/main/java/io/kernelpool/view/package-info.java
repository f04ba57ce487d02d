/** What the dashboard and the report show, built from the JSON of published results alone. */
@NullMarked
package io.kernelpool.view;

import org.jspecify.annotations.NullMarked;
